{{ kept_as_view() }}

select
    movement_id,
    movement_date,
    client_id,
    counterparty_id,
    counterparty_type,
    contract_type,
    quantity,
    row_version,
    {{ currency_code('asset_id') }} as asset_id,
    coalesce(is_in_obligations, false) as is_in_obligations
from {{ input_table('third_party_movements') }}
