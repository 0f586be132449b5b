{{ replaced_by_date('cost_date', indexes=[['client_id', 'cost_date'], ['cost_date']]) }}

-- A snapshot is the end of its day, so what was borrowed and returned within the day is not in it.
-- The broker has lent neither what a third party has, nor a fee that it has yet to take.
with loans as (
    select
        as_of_date,
        client_id,
        asset_type in ('currency', 'fx_pair') as is_money,
        {{ position_value('(payable_quantity - balance_quantity - receivable_quantity)', 'price') }} as loan_value
    from {{ ref('int_margin__positions') }}
    where
        planned_quantity < 0
        and balance_quantity + receivable_quantity < payable_quantity
        and as_of_date >= {{ redo_from() }}
),

borrowed as (
    select
        as_of_date,
        client_id,
        {{ complete_sum('case when is_money then loan_value else 0 end') }} as money_value,
        {{ complete_sum('case when is_money then 0 else loan_value end') }} as securities_value
    from loans
    group by as_of_date, client_id
),

charges as (
    select
        borrowed.as_of_date,
        borrowed.client_id,
        kinds.cost_type,
        accounts.tariff_id,
        case kinds.cost_type
            when 'money_interest' then borrowed.money_value
            when 'securities_interest' then borrowed.securities_value
            else borrowed.money_value + borrowed.securities_value
        end as base_amount,
        case kinds.cost_type
            when 'money_interest' then tier.money_interest_rate
            when 'securities_interest' then tier.securities_interest_rate
            else tier.repo_commission_rate
        end as rate,
        case when kinds.cost_type != 'repo_commission' then nights.calendar_days end as calendar_days
    from borrowed
    inner join {{ ref('int_margin__nights') }} as nights on borrowed.as_of_date = nights.as_of_date
    inner join {{ ref('int_margin__accounts') }} as accounts on borrowed.client_id = accounts.client_id
    left join {{ ref('int_margin__turnover') }} as traded
        on
            borrowed.as_of_date = traded.trade_date
            and borrowed.client_id = traded.client_id
            and traded.trade_date >= {{ redo_from() }}
    {{ join_tariff_tier(
        'tier', 'accounts.tariff_id', 'borrowed.as_of_date',
        'case when traded.client_id is null then 0 else traded.turnover end'
    ) }}
    cross join (values ('repo_commission'), ('money_interest'), ('securities_interest')) as kinds (cost_type)
    where accounts.tariff_id is not null
)

select
    charges.as_of_date as cost_date,
    charges.client_id,
    charges.cost_type,
    charges.tariff_id,
    charges.base_amount,
    charges.rate,
    charges.calendar_days,
    case
        when charges.cost_type = 'repo_commission' then charges.base_amount * charges.rate
        else {{ carry_interest(
            'charges.base_amount', 'charges.rate', 'charges.calendar_days', 'thresholds.interest_year_days'
        ) }}
    end as amount
from charges
cross join {{ ref('moex_marts', 'margin_thresholds') }} as thresholds
where charges.base_amount is null or charges.base_amount > 0

union all

select trade_date, client_id, 'commission', tariff_id, turnover, commission_rate, null, turnover * commission_rate
from {{ ref('int_margin__turnover') }}
where (turnover is null or turnover > 0) and trade_date >= {{ redo_from() }}
