{{ recomputed_whole(affects_from='trade_date') }}

-- "Порядок расчета": a period's last working day (последний рабочий день завершившегося периода).
with days as (
    select
        calendar.trade_date,
        last_day.last_data_day,
        lead(calendar.trade_date) over (order by calendar.trade_date) as next_trade_date
    from {{ ref('int_moex__calendar') }} as calendar
    cross join {{ ref('int_moex__last_data_day') }} as last_day
),

period_types as (
    select period_type from (values ('month'), ('quarter'), ('year')) as types (period_type)
),

periods as (
    select
        period_types.period_type,
        days.trade_date,
        date_trunc(period_types.period_type, days.trade_date) as this_period,
        date_trunc(period_types.period_type, days.next_trade_date) as period_of_next_day,
        date_trunc(period_types.period_type, days.last_data_day) as period_of_last_data,
        date_trunc(period_types.period_type, days.last_data_day + 1) as period_after_last_data
    from days
    cross join period_types
)

-- A period is complete when the calendar goes on beyond it, or when the calendar stops in it and
-- the last data day is its last calendar day.
select period_type, trade_date
from periods
where
    period_of_next_day > this_period
    or (period_of_next_day is null and period_of_last_data = this_period and period_after_last_data > this_period)
