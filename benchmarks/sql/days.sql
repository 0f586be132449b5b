-- Synthetic trading for the days from :first_day to :last_day.

create or replace temp view bench_prices as
select
    day_number,
    bench_instruments.*,
    pg_temp.trading_day(day_number) as trade_date,
    base_price * (1 + 0.1 * sin(day_number / 20.0 + n))
    * case when n = 7 and day_number >= 10 then 0.1 when n = 8 and day_number >= 15 then 5 else 1 end as price
from generate_series(:first_day, :last_day) as day_number, bench_instruments;

insert into moex_raw.prices (trade_date, instrument_id, close_price, face_value, point_value, accrued_interest)
select
    trade_date, instrument_id, round(cast(price as numeric), 2),
    case when n >= 210 then 1000 end, case when n in (3, 4) then 1 end, case when n >= 210 then 12.5 end
from bench_prices;

-- Accounts follow a fourth power and instruments a cube: the busiest account has about 6% of the
-- trades and SBER about 16%. Small accounts keep to a dozen instruments.
insert into moex_raw.trades (
    instrument_id, trade_id, side, client_id, board_id, trade_date, traded_at, quantity, price
)
select
    prices.instrument_id,
    drawn.id,
    case when pg_temp.draw(drawn.id, 3) < 0.52 then 'buy' else 'sell' end,
    'C' || drawn.account,
    case when pg_temp.draw(drawn.id, 4) < 0.02 and prices.board_id = 'TQBR' then 'PSEQ' else prices.board_id end,
    prices.trade_date,
    prices.trade_date + time '10:00' + (drawn.id % :trades_a_day) * interval '8 hours' / :trades_a_day,
    prices.lot_size * (1 + cast(pg_temp.draw(drawn.id, 5) * 20 as integer))
    * case when drawn.account % 4 = 1 and drawn.account < :accounts / 50 then 10000 else 1 end,
    round(cast(prices.price * (0.99 + 0.02 * pg_temp.draw(drawn.id, 6)) as numeric), 2)
from (
    select id, cast(floor(:accounts * power(pg_temp.draw(id, 1), 4)) as bigint) as account
    from generate_series(
        cast(:first_day as bigint) * :trades_a_day, cast(:last_day + 1 as bigint) * :trades_a_day - 1
    ) as id
) as drawn
inner join bench_prices as prices
    on
        drawn.id / :trades_a_day = prices.day_number
        and prices.n = cast(floor(250 * power(pg_temp.draw(
            drawn.account * 1000
            + cast(pg_temp.draw(drawn.id, 2) * case when drawn.account < 100 then 500 else 11 end as bigint), 7
        ), 3)) as integer)
order by drawn.id;

-- One order is kept for every tenth trade, and totals for the robots.
insert into moex_raw.orders (trade_date, instrument_id, order_id, client_id, board_id)
select trade_date, instrument_id, trade_id, client_id, board_id
from moex_raw.trades
where trade_date >= pg_temp.trading_day(:first_day) and trade_id % 10 = 0;

insert into moex_raw.order_counts (trade_date, client_id, instrument_id, order_count)
select trade_date, 'C' || account * 2, instrument_id, 4000 + pg_temp.draw(account * 1000 + day_number, 8) * 4000
from bench_prices, generate_series(0, least(99, :accounts / 2 - 1)) as account
where n < 5;

insert into moex_raw.clearing_rates (effective_date, clearing_house, asset_id, rate_down, rate_up, horizon_days)
select trade_date, 'NCC', instrument_id, 0.1 + n % 20 / 100.0, 0.12 + n % 20 / 100.0, 1 + day_number % 3
from bench_prices
where instrument_type in ('share', 'bond') and day_number % 5 = 0;

insert into moex_raw.correlations (trade_date, instrument_id, index_id, correlation)
select trade_date, instrument_id, 'IMOEX', 0.55 + day_number % 5 / 20.0
from bench_prices
where instrument_type = 'share' and n < 40;

-- One account in a hundred trades on margin: a snapshot a day, of roubles and four securities.
create or replace temp view bench_snapshots as
select pg_temp.trading_day(day_number) as as_of_date, day_number, account
from generate_series(:first_day, :last_day) as day_number, generate_series(0, :accounts - 1, 100) as account;

insert into moex_raw.balances (as_of_date, client_id, asset_id, quantity)
select as_of_date, 'C' || account, 'RUB', round(cast(pg_temp.draw(account, 9) * 900000 - 500000 as numeric), 2)
from bench_snapshots
union all
select
    as_of_date, 'C' || account, 'I' || (9 + slot * 60 + account / 100 % 60),
    10 * cast(pg_temp.draw(account * 4 + slot + day_number / 5, 10) * 120 - 20 as integer)
from bench_snapshots, generate_series(0, 3) as slot
order by 1, 2;

insert into moex_raw.open_orders (as_of_date, order_id, client_id, instrument_id, side, quantity)
select as_of_date, account, 'C' || account, 'SBER', case when day_number % 2 = 0 then 'buy' else 'sell' end, 500
from bench_snapshots
where account % 1000 = 0;
