{{ kept_as_view() }}

-- A snapshot or an order shows that a day has traded, just as a price does.
with daily as (
    select days.input_model, days.input_date, dates.day_kind
    from {{ ref('int_moex__input_days') }} as days
    inner join {{ ref('int_moex__dates') }} as dates on days.input_date = dates.calendar_date
),

latest as (
    select max(input_date) as last_trading_day
    from daily
    where day_kind = 'trading_day' and input_model in ({{ staged_names(['prices', 'trades', 'balances', 'orders']) }})
)

select
    replace(daily.input_model, 'stg_moex__', '') as input_table,
    max(daily.input_date) as last_day,
    latest.last_trading_day,
    coalesce(max(daily.input_date) < latest.last_trading_day, false) as is_behind
from daily
cross join latest
where daily.input_model in ({{ staged_names(daily_inputs() or ['']) }})
group by daily.input_model, latest.last_trading_day
