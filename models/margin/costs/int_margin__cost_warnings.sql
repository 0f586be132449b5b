{{ kept_as_view() }}

select
    costs.cost_date as found_on,
    'cost_unknown' as check_name,
    case when costs.base_amount is null then 'prices' when costs.rate is null then 'tariffs' else 'trading_days' end
        as input_table,
    {{ row_key(['cost_date', 'tariff_id', 'cost_type'], 'costs') }} as row_key,
    'The amount is null for ' || {{ as_text('count(*)') }} || ' account(s): ' || min(case
        when costs.base_amount is null then 'a price, face value or market rate is missing'
        when costs.rate is null then 'no tier in effect has this rate'
        else 'the next trading day is not known'
    end) as message
from {{ ref('margin_costs') }} as costs
where costs.amount is null
group by 1, 2, 3, 4
