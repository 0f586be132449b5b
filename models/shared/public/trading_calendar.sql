{{ recomputed_whole(affects_from='trade_date', indexes=[['trade_date']]) }}

-- Only listed days and days with prices. int_moex__calendar also has those that clients' trades and
-- orders give, which a public table must not show.

-- depends_on: {{ ref('int_quality__gate') }}

with days as (
    select dates.calendar_date, bool_or(inputs.input_model = 'stg_moex__prices') as has_prices
    from {{ ref('int_moex__input_days') }} as inputs
    inner join {{ ref('int_moex__dates') }} as dates on inputs.input_date = dates.calendar_date
    where inputs.input_model in ('stg_moex__trading_days', 'stg_moex__prices') and dates.day_kind = 'trading_day'
    group by dates.calendar_date
),

usual as (
    {{ usual_days_around('days') }}
),

linked as (
    select
        days.calendar_date as trade_date,
        days.has_prices,
        lag(days.calendar_date) over in_order as previous_trade_date,
        coalesce(lead(days.calendar_date) over in_order, usual.next_usual_day) as next_trade_date
    from days
    inner join usual on days.calendar_date = usual.calendar_date
    window in_order as (order by days.calendar_date)
)

select
    trade_date,
    previous_trade_date,
    next_trade_date,
    date_trunc('month', next_trade_date) > date_trunc('month', trade_date) as is_month_end,
    has_prices
from linked
