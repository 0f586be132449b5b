{{ recomputed_whole(affects_from='as_of_date') }}

-- depends_on: {{ ref('int_quality__gate') }}

-- The length of a night depends on a later day, so it is worked out here, where a change is traced
-- back to the snapshot.
with snapshot_days as (
    select distinct input_date as as_of_date
    from {{ ref('int_moex__input_days') }}
    where input_model in ('stg_moex__balances', 'stg_moex__obligations') and live_row_count > 0
),

days as (
    select
        coalesce(snapshot_days.as_of_date, calendar.trade_date) as as_of_date,
        snapshot_days.as_of_date is not null as is_snapshot_day,
        calendar.trade_date
    from snapshot_days
    full join {{ ref('int_moex__calendar') }} as calendar on snapshot_days.as_of_date = calendar.trade_date
),

neighbours as (
    select
        *,
        min(trade_date) over (order by as_of_date desc rows between unbounded preceding and 1 preceding)
            as next_trade_date,
        as_of_date between min(trade_date) over () and max(trade_date) over () as is_within_calendar
    from days
)

-- A day off carries nothing: the trading day before it has. Outside the calendar, a weekday may be a
-- trading day, with a night of unknown length.
select
    as_of_date,
    case
        when is_within_calendar then trade_date is not null
        else not {{ is_weekend('as_of_date') }}
    end as is_carried,
    next_trade_date,
    cast(next_trade_date - trade_date as integer) as calendar_days
from neighbours
where is_snapshot_day
