-- The unit of the benchmark: one running sum over all trades.
select
    client_id,
    instrument_id,
    side,
    trade_id,
    sum(quantity) over (partition by client_id, instrument_id, side order by trade_date, traded_at, trade_id)
        as running_quantity
from moex_raw.trades
