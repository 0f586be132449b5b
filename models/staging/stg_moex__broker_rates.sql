{{ kept_as_view() }}

select
    effective_date,
    asset_id,
    risk_level,
    rate_long,
    rate_short,
    min_rate_long,
    min_rate_short,
    knur_rate_long,
    knur_rate_short,
    row_version
from {{ input_table('broker_rates') }}
