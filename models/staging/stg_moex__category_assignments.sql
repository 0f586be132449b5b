{{ kept_as_view() }}

select
    effective_date,
    client_id,
    risk_category,
    row_version
from {{ input_table('category_assignments') }}
