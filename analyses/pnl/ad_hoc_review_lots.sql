{{ analysis_of('pnl') }}

with
{{ ad_hoc_review() }}

select
    instrument_id,
    lot_number,
    lot_type,
    direction,
    open_trade_id,
    close_trade_id,
    opened_on,
    closed_on,
    quantity,
    open_price,
    close_price,
    price_unit_value,
    pnl,
    currency
from pnl_review_lots
order by instrument_id, lot_number
