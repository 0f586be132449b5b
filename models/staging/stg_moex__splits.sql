{{ kept_as_view() }}

select
    instrument_id,
    effective_date,
    shares_before,
    shares_after,
    row_version
from {{ input_table('splits') }}
