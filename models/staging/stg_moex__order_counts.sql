{{ kept_as_view() }}

select
    trade_date,
    client_id,
    instrument_id,
    order_count,
    row_version
from {{ input_table('order_counts') }}
