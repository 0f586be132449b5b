{{ kept_as_view() }}

select
    effective_date,
    client_id,
    tariff_id,
    row_version
from {{ input_table('tariff_assignments') }}
