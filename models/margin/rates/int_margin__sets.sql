{{ replaced_by_date('as_of_date', indexes=[['as_of_date', 'instrument_id']], keys=['instrument_id']) }}

-- 1.4: the sets (множества Cn). They are judged for each snapshot day, over the trading days before it.
with windows as (
    select days.as_of_date, max(calendar.day_number) as last_day_number
    from {{ ref('int_margin__days') }} as days
    inner join {{ ref('int_moex__calendar') }} as calendar on days.as_of_date > calendar.trade_date
    where days.as_of_date >= {{ redo_from() }}
    group by days.as_of_date
),

window_days as (
    select windows.as_of_date, calendar.trade_date
    from windows
    cross join {{ ref('moex_marts', 'margin_thresholds') }} as thresholds
    inner join {{ ref('int_moex__calendar') }} as calendar
        on windows.last_day_number - calendar.day_number between 0 and thresholds.set_days - 1
),

-- Where a renamed security has a figure under two ids on one day, the current id's wins.
correlations as (
    select
        given.trade_date,
        coalesce(renames.current_id, given.instrument_id) as instrument_id,
        given.index_id,
        coalesce(max(case when renames.current_id is null then given.correlation end), max(given.correlation))
            as correlation
    from (select distinct trade_date from window_days) as days
    {{ lookup_join(ref('stg_moex__correlations'), 'given', 'given.trade_date = days.trade_date') }}
    left join {{ ref('int_moex__renames') }} as renames on given.instrument_id = renames.instrument_id
    group by 1, 2, 3
),

-- The indices whose figures pass on every day that has one.
passing as (
    select
        window_days.as_of_date,
        correlations.instrument_id,
        correlations.index_id,
        sum(correlations.correlation) as correlation_sum,
        count(*) = max(thresholds.set_days) as has_every_day
    from window_days
    inner join correlations on window_days.trade_date = correlations.trade_date
    cross join {{ ref('moex_marts', 'margin_thresholds') }} as thresholds
    group by window_days.as_of_date, correlations.instrument_id, correlations.index_id
    having
        min(correlations.correlation) > max(thresholds.set_each_correlation)
        and max(correlations.correlation) > max(thresholds.set_peak_correlation)
),

ranked as (
    select
        *,
        row_number() over (
            partition by as_of_date, instrument_id order by has_every_day desc, correlation_sum desc, index_id asc
        ) as preference
    from passing
)

select
    as_of_date,
    instrument_id,
    min(case when has_every_day and preference = 1 then index_id end) as index_id,
    min(case when not has_every_day then index_id end) as broken_index_id
from ranked
group by as_of_date, instrument_id
