{{ kept_as_view() }}

select
    transfer_id,
    transfer_date,
    client_id,
    instrument_id,
    quantity,
    price,
    row_version
from {{ input_table('transfers') }}
