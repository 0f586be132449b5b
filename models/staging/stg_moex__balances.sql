{{ kept_as_view() }}

select
    as_of_date,
    client_id,
    quantity,
    row_version,
    {{ currency_code('asset_id') }} as asset_id,
    coalesce(blocked_quantity, 0) as blocked_quantity
from {{ input_table('balances') }}
