{{ kept_as_view() }}

select
    effective_date,
    clearing_house,
    asset_id,
    rate_down,
    rate_up,
    horizon_days,
    row_version,
    coalesce(coefficient, 1) as coefficient
from {{ input_table('clearing_rates') }}
