-- The unit of the margin benchmark: one day's balances at that day's prices, summed by account.
select
    balances.client_id,
    sum(balances.quantity * coalesce(prices.close_price, 1)) as portfolio_value,
    sum(abs(balances.quantity * coalesce(prices.close_price, 0)) * 0.25) as risk
from moex_raw.balances as balances
left join moex_raw.prices as prices
    on balances.as_of_date = prices.trade_date and balances.asset_id = prices.instrument_id
where balances.as_of_date = pg_temp.trading_day(:day_number)
group by balances.client_id
