-- Synthetic accounts, instruments and rates. Every draw is a hash, so each run has the same data.

create function pg_temp.draw(id bigint, salt integer) returns double precision
language sql immutable parallel safe
return (hashint8extended(id, salt) & 4294967295) / cast(4294967296 as double precision);

create temp view bench_instruments as
select
    n,
    coalesce(
        (array['SBER', 'GAZP', 'USD000UTSTOM', 'SiZ4', 'RIZ4', 'USD000000TOD'])[n + 1], 'I' || n
    ) as instrument_id,
    case
        when n in (2, 5) then 'fx_pair' when n in (3, 4) then 'future' when n >= 210 then 'bond' else 'share'
    end as instrument_type,
    case when n in (2, 5) then 'CETS' when n in (3, 4) then 'RFUD' when n >= 210 then 'TQCB' else 'TQBR' end
        as board_id,
    case when n in (3, 4) then 90000 when n in (2, 5) or n >= 210 then 95 else 150 + n end as base_price,
    case when n in (2, 5) then 1000 when n in (3, 4) or n >= 210 then 1 else 10 end as lot_size
from generate_series(0, 249) as n;

-- Weekdays, from Monday 5 January 2015.
create function pg_temp.trading_day(day_number integer) returns date
language sql immutable parallel safe
return date '2015-01-05' + day_number / 5 * 7 + day_number % 5;

insert into moex_raw.instruments (instrument_id, instrument_type, currency, lot_size, underlying_id)
select
    instrument_id, instrument_type, 'RUB', lot_size,
    case n when 2 then 'USD' when 5 then 'USD' when 3 then 'Si' when 4 then 'RTS' end
from bench_instruments;

insert into moex_raw.clients (client_id, golden_id, member_id, client_type, is_resident, tariff_id)
select
    'C' || n, 'P' || (n - case when n % 10 = 9 then 1 else 0 end), 'M' || n % 50,
    case when n < :accounts / 200 then 'legal_entity' else 'individual' end, n % 20 != 3,
    case when n % 100 = 0 then 'BASIC' end
from generate_series(0, :accounts - 1) as n;

insert into moex_raw.tariffs (
    tariff_id, effective_date, turnover_from, commission_rate, repo_commission_rate,
    money_interest_rate, securities_interest_rate
)
values ('BASIC', '2015-01-01', 0, 0.0006, 0.00005, 0.18, 0.15),
('BASIC', '2015-01-01', 1000000, 0.0003, 0.00005, 0.18, 0.15);

insert into moex_raw.splits (instrument_id, effective_date, shares_before, shares_after)
values ('I7', pg_temp.trading_day(10), 1, 10), ('I8', pg_temp.trading_day(15), 5, 1);

insert into moex_raw.reviews (review_id, agent_type, agent_id, period_start, period_end, report_date)
select 'R' || n, 'person', 'P' || n * 10, pg_temp.trading_day(0), pg_temp.trading_day(19), pg_temp.trading_day(21)
from generate_series(1, 100) as n;
