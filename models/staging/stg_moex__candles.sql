{{ kept_as_view() }}

select
    instrument_id,
    started_at,
    open_price,
    high_price,
    low_price,
    close_price,
    row_version,
    nullif(current_price, 0) as current_price
from {{ input_table('candles') }}
