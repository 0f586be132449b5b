{{ kept_as_view() }}

select
    requested_on,
    client_id,
    risk_level,
    row_version,
    coalesce(is_bank_approved, false) as is_bank_approved
from {{ input_table('risk_level_requests') }}
