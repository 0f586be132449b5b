{{ kept_as_view() }}

select
    as_of_date,
    client_id,
    obligation_id,
    kind,
    quantity,
    settle_date,
    row_version,
    {{ currency_code('asset_id') }} as asset_id
from {{ input_table('obligations') }}
