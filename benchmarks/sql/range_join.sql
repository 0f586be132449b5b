-- FIFO as it is usually written, from the same running totals: join the ranges that overlap.
select
    buys.client_id,
    buys.instrument_id,
    buys.trade_id as buy_trade_id,
    sells.trade_id as sell_trade_id,
    sells.price - buys.price as price_difference,
    least(buys.bought_to, sells.sold_to) - greatest(buys.bought_to - buys.units, sells.sold_to - sells.units) as units
from moex_work.int_pnl__trades as buys
inner join moex_work.int_pnl__trades as sells
    on
        buys.client_id = sells.client_id
        and buys.instrument_id = sells.instrument_id
        and buys.bought_to - buys.units < sells.sold_to
        and sells.sold_to - sells.units < buys.bought_to
where buys.side = 'buy' and sells.side = 'sell'
