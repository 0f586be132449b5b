{{ kept_as_view() }}

select
    instrument_id,
    trade_id,
    side,
    client_id,
    board_id,
    trade_date,
    traded_at,
    quantity,
    price,
    row_version,
    coalesce(is_cancelled, false) as is_cancelled
from {{ input_table('trades') }}
