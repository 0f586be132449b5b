{{ recomputed_whole(affects_from='settled_on', keys=['review_id']) }}

-- depends_on: {{ ref('int_quality__gate') }}

-- A report that is due after the next trading day needs a day that the data has not reached.
with days as (
    select calendar.trade_date, next_days.next_trade_date
    from {{ ref('int_moex__calendar') }} as calendar
    inner join {{ ref('int_moex__next_days') }} as next_days on calendar.trade_date = next_days.calendar_date
)

select
    reviews.review_id,
    reviews.agent_type,
    reviews.agent_id,
    reviews.period_start,
    reviews.period_end,
    reviews.report_date,
    reviews.price_side,
    coalesce(renames.current_id, reviews.instrument_id) as instrument_id,
    cast(date_trunc('minute', reviews.destabilised_at) as {{ sql_type('timestamp') }}) as destabilised_at,
    -- The exchange has not shut for longer than a month, so such a gap is one in the data.
    case when reviews.report_date <= days.trade_date + 31 then days.trade_date end as last_trading_day,
    -- No input dated after this can change the review. A candle may start just past midnight.
    greatest(reviews.period_end, reviews.report_date - 1, cast(reviews.destabilised_at as date) + 1)
        as settled_on
from {{ ref('stg_moex__reviews') }} as reviews
left join {{ ref('int_moex__renames') }} as renames on reviews.instrument_id = renames.instrument_id
left join days on reviews.report_date > days.trade_date and reviews.report_date <= days.next_trade_date
