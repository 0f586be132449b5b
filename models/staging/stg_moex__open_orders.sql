{{ kept_as_view() }}

-- Terminals write the price of a market order as zero.
select
    as_of_date,
    order_id,
    client_id,
    instrument_id,
    side,
    quantity,
    current_price_at_order,
    last_price_at_order,
    row_version,
    nullif(price, 0) as price
from {{ input_table('open_orders') }}
