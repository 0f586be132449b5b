{{ kept_as_view() }}

select
    effective_date,
    clearing_house,
    asset_id,
    rate_down,
    rate_up,
    horizon_days,
    row_version
from {{ input_table('clearing_rates') }}
