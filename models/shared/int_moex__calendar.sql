{{ recomputed_whole(affects_from='trade_date', indexes=[['trade_date']]) }}

-- A Saturday's session puts its Monday on the calendar, but Monday has no data until it has its own.
with trading_days as (
    select distinct trade_date
    from {{ ref('int_moex__dates') }}
    where is_on_calendar
)

select
    trading_days.trade_date,
    cast(row_number() over (order by trading_days.trade_date) as integer) as day_number,
    coalesce(trading_days.trade_date <= last_day.last_data_day, false) as has_data
from trading_days
cross join {{ ref('int_moex__last_data_day') }} as last_day
