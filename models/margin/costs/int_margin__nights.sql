{{ recomputed_whole(affects_from='as_of_date') }}

-- The length of a night depends on a later day, so it is worked out here, where a change is traced
-- back to the snapshot. A snapshot on a day off carries nothing: the trading day before it has.
with snapshot_days as (
    select distinct input_days.input_date as as_of_date
    from {{ ref('int_moex__input_days') }} as input_days
    cross join {{ ref('int_margin__scope') }} as scope
    where
        input_days.input_model in ('stg_moex__balances', 'stg_moex__obligations')
        and input_days.live_row_count > 0
        and scope.has_tariffs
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
        min(trade_date) over () as first_trade_date
    from days
)

select
    as_of_date,
    cast(next_trade_date - trade_date as integer) as calendar_days
from neighbours
where is_snapshot_day and (trade_date is not null or next_trade_date is null or as_of_date < first_trade_date)
