{{ recomputed_whole(affects_from='settled_on') }}

-- depends_on: {{ ref('int_quality__gate') }}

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
    last_day.trade_date as last_trading_day,
    -- No input dated after this can change the review. A candle may start just past midnight.
    greatest(reviews.period_end, reviews.report_date - 1, cast(reviews.destabilised_at as date) + 1)
        as settled_on
from {{ ref('stg_moex__reviews') }} as reviews
left join {{ ref('int_moex__renames') }} as renames on reviews.instrument_id = renames.instrument_id
{{ as_of_join(ref('int_moex__calendar'), 'last_day', {}, 'trade_date', 'reviews.report_date - 1') }}
