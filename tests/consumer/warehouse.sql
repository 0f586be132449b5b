-- Synthetic tables with no keys. Only "Deals" has a load time.
create schema dwh;

create table dwh.accounts as
select * from (values (1, 'ФЛ', 'RU'), (2, 'ЮЛ', 'RU')) as given (account_no, kind, country);

create table dwh.securities as
select 'SBER' as instrument_id, 'share' as instrument_type, 'RUB' as currency;

create table dwh.quotes as
select date '2024-03-04' + day as trade_date, 'SBER' as instrument_id, 100 + day as close_price
from generate_series(0, 2) as day;

create table dwh."Deals" as
select
    'SBER' as instrument_id, trade_id, side, client_id, 'TQBR' as board_id, date '2024-03-04' + day as trade_date,
    quantity, price, 'a column of our own' as branch, now() as etl_at
from (
    values
        (1, 'buy', 1, 0, 10, 100),
        (2, 'buy', 1, 0, 10, 102),
        (3, 'sell', 1, 1, 15, 105),
        (4, 'buy', 2, 2, 7, 101)
) as given (trade_id, side, client_id, day, quantity, price);
