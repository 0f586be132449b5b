{{ replaced_by_date(
    'found_on', indexes=[['found_on']],
    keys=['client_id'],
    same_day=['margin_costs', 'client_risk_categories']
) }}

-- The trading days that the data has reached.
with past_days as (
    select calendar.trade_date
    from {{ ref('int_moex__calendar') }} as calendar
    left join {{ ref('int_margin__days') }} as nights on calendar.trade_date = nights.as_of_date
    where calendar.has_data or nights.as_of_date is not null
),

uncharged as (
    select nights.next_trade_date as cost_date, loans.client_id, loans.as_of_date as owed_on
    from {{ ref('int_margin__days') }} as nights
    inner join past_days on nights.next_trade_date = past_days.trade_date
    {{ lookup_join(ref('int_margin__loans'), 'loans', 'loans.as_of_date = nights.as_of_date') }}
    left join {{ ref('client_risk_categories') }} as snapshots
        on
            nights.next_trade_date = snapshots.as_of_date
            and loans.client_id = snapshots.client_id
            and snapshots.as_of_date >= {{ redo_from() }}
    where snapshots.client_id is null and nights.next_trade_date >= {{ redo_from() }}
)

select
    costs.cost_date as found_on,
    costs.client_id,
    case when costs.amount is null then 'cost_unknown' else 'cost_in_doubt' end as check_name,
    case
        when costs.base_amount is null then 'prices'
        when costs.rate is null then 'tariffs'
        when costs.doubts = 'long_night' then 'trading_days'
        else 'prices'
    end as input_table,
    {{ row_key(['cost_date', 'client_id', 'tariff_id', 'cost_type'], 'costs') }} as row_key,
    case
        when costs.base_amount is null then 'The amount is null: a price, face value or currency rate is missing'
        when costs.rate is null then 'The amount is null: no tier in effect has this rate'
        else 'The amount is in doubt: ' || costs.doubts
    end as message
from {{ ref('margin_costs') }} as costs
where (costs.amount is null or costs.doubts is not null) and costs.cost_date >= {{ redo_from() }}

union all

select
    uncharged.cost_date,
    uncharged.client_id,
    'night_without_snapshot',
    'balances',
    {{ row_key(['cost_date', 'client_id'], 'uncharged') }},
    'The account had a debt on ' || {{ as_text('uncharged.owed_on') }}
    || ' and has no snapshot on this trading day, so nothing is charged from this night until its next one'
from uncharged
