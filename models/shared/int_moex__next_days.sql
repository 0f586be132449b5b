{{ recomputed_whole(affects_from='calendar_date') }}

-- The one answer to "which is the next trading day". The calendar that the inputs give decides from its
-- first day to its last, and the exchange's usual calendar outside them.
with days as (
    select coalesce(dates.calendar_date, calendar.trade_date) as calendar_date, calendar.trade_date
    from {{ ref('int_moex__dates') }} as dates
    full join {{ ref('int_moex__calendar') }} as calendar on dates.calendar_date = calendar.trade_date
),

usual as (
    {{ usual_days_around('days') }}
),

neighbours as (
    select
        days.*,
        usual.last_usual_day,
        usual.next_usual_day,
        min(days.trade_date) over () as first_known_day,
        max(days.trade_date) over () as last_known_day,
        min(days.trade_date) over (order by days.calendar_date desc rows between unbounded preceding and 1 preceding)
            as next_known_day
    from days
    inner join usual on days.calendar_date = usual.calendar_date
),

answered as (
    select
        *,
        case when next_usual_day < first_known_day then next_usual_day else coalesce(next_known_day, next_usual_day) end
            as next_trade_date
    from neighbours
)

select
    calendar_date,
    case
        when calendar_date between first_known_day and last_known_day then trade_date is not null
        else last_usual_day = calendar_date
    end as is_trading_day,
    next_trade_date,
    coalesce(next_trade_date != next_known_day, true) as is_next_estimated
from answered
