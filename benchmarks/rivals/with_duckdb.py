"""Net volume, the portfolio and FIFO results of the benchmark's data, in DuckDB."""

import time

import duckdb

SCRIPT = """
create table days as
select trade_date, row_number() over (order by trade_date) - 1 as day from prices group by 1;

create table factors as
select prices.instrument_id, trade_date,
    coalesce(product(shares_after / shares_before), 1) as factor
from prices left join splits
    on prices.instrument_id = splits.instrument_id and trade_date < effective_date
group by all;

create view signed as
select *, if(side = 'buy', quantity, -quantity) as net
from trades join factors using (instrument_id, trade_date);

create table products as
from (values
    ('SBER', 'equities', 5000, 50e6), ('GAZP', 'equities', 5000, 50e6),
    ('USDRUB', 'USDRUB', 2000, 500e6), ('Si', 'Si', 2000, 2000), ('RI', 'RI', 1000, 1000)
) as p (product, scope, orders_limit, volume_limit);

create table scopes as
select instrument_id, 'equities' as scope from instruments where instrument_type = 'share'
union all values
    ('SBER', 'SBER'), ('GAZP', 'GAZP'), ('USD000000TOD', 'USDRUB'), ('USD000UTSTOM', 'USDRUB'),
    ('SiZ4', 'Si'), ('RIZ4', 'RI');

create table windows as
with events as (
    select trade_date, client_id, instrument_id, net, 0 as orders,
        if(board_id = 'RFUD', quantity, quantity * price) as volume
    from signed where board_id != 'PSEQ'
    union all
    select trade_date, client_id, instrument_id, null, 1, 0 from orders where board_id != 'PSEQ'
    union all
    select trade_date, client_id, instrument_id, null, order_count, 0 from order_counts
),
daily as (
    select scope, golden_id, day, sum(net) as net, sum(orders) as orders, sum(volume) as volume
    from events join scopes using (instrument_id) join clients using (client_id)
    join days using (trade_date)
    group by all
)
select scope, golden_id, day, net, count(*) over w as active, sum(orders) over w as orders,
    sum(volume) over w as volume, count(if(net > 0, 1, null)) over w as positive
from daily
window w as (partition by scope, golden_id order by day range between 60 preceding and 1 preceding);

create table net_volume as
select trade_date, product, client_group, net_volume
from (
    select trade_date, product, sum(own.net) as net_volume, count(*) as clients,
        case
            when w.orders > orders_limit * w.active then 'BASE_H'
            when w.volume > volume_limit * w.active then 'BASE_I'
            else 'BASE_R'
        end as client_group
    from windows as own join products on own.scope = product
    join windows as w on (w.scope, w.golden_id, w.day) = (products.scope, own.golden_id, own.day)
    join days on own.day = days.day
    where own.net is not null and not (
        product = 'USDRUB' and w.active > 30
        and w.positive * 10 not between 3 * least(w.day, 60) and 7 * least(w.day, 60)
    )
    group by all
)
qualify count(if(clients >= 20, 1, null)) over (partition by trade_date, product) = 3;

create table portfolio as
with running as (
    select instrument_id, trade_date, sum(net * factor) as change,
        sum(sum(net * factor)) over (partition by instrument_id, golden_id order by trade_date)
            as held
    from signed join clients using (client_id) join instruments using (instrument_id)
    where client_type = 'individual' and is_resident and instrument_type = 'share'
    group by instrument_id, golden_id, trade_date
),
changes as (
    select instrument_id, trade_date, sum(greatest(held, 0) - greatest(held - change, 0)) as change
    from running group by all
)
select trade_date, instrument_id,
    sum(change) over (partition by instrument_id order by trade_date) / factor * close_price
        as value_rub
from prices join factors using (instrument_id, trade_date)
left join changes using (instrument_id, trade_date);

create table fifo as
select client_id, instrument_id,
    sum(-sign(net) * least(units, greatest(matched - running + units, 0)) * money) as realized_pnl
from (
    select client_id, instrument_id, net, quantity * factor as units,
        price / factor * if(board_id = 'TQCB', 10, 1) as money,
        sum(units) over (partition by client_id, instrument_id, side order by trade_date, trade_id)
            as running,
        least(sum(if(net > 0, units, 0)) over w, sum(if(net < 0, units, 0)) over w) as matched
    from signed where board_id != 'PSEQ'
    window w as (partition by client_id, instrument_id)
)
group by all;
"""

database = duckdb.connect()
database.execute("set enable_progress_bar = false")
for table in ("clients", "instruments", "order_counts", "orders", "prices", "splits", "trades"):
    database.execute(f"create table {table} as select * exclude (_loaded_at) from '{table}.csv'")
started = time.perf_counter()
database.execute(SCRIPT)
print(time.perf_counter() - started)
for answer in ("net_volume", "portfolio", "fifo"):
    database.execute(f"copy {answer} to 'theirs_{answer}.csv'")
