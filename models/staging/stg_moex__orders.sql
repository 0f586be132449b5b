{{ kept_as_view() }}

select
    trade_date,
    instrument_id,
    order_id,
    client_id,
    board_id,
    placed_at,
    side,
    quantity,
    price,
    row_version
from {{ input_table('orders') }}
