{{ kept_as_view() }}

select
    review_id,
    agent_type,
    agent_id,
    instrument_id,
    period_start,
    period_end,
    report_date,
    destabilised_at,
    row_version,
    coalesce(price_side, 'before') as price_side
from {{ input_table('reviews') }}
