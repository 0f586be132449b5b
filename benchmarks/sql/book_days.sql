-- Synthetic snapshots of every account, for the days from :first_day to :last_day.

insert into moex_raw.prices (trade_date, instrument_id, close_price)
select
    pg_temp.trading_day(day_number), instrument_id,
    round(cast(base_price * (1 + 0.1 * sin(day_number / 20.0 + n)) as numeric), 2)
from generate_series(:first_day, :last_day) as day_number, bench_instruments
where instrument_type = 'share';

insert into moex_raw.clearing_rates (effective_date, clearing_house, asset_id, rate_down, rate_up, horizon_days)
select pg_temp.trading_day(day_number), 'NCC', instrument_id, 0.1 + n % 20 / 100.0, 0.12 + n % 20 / 100.0, 2
from generate_series(:first_day, :last_day) as day_number, bench_instruments
where instrument_type = 'share' and day_number % 5 = 0;

-- Roubles and five shares. A third of the accounts owe money, and one position in twelve is short.
insert into moex_raw.balances (as_of_date, client_id, asset_id, quantity)
select
    pg_temp.trading_day(day_number), 'C' || account,
    case when slot = 5 then 'RUB' else 'I' || (10 + slot * 40 + account % 40) end,
    case
        when slot = 5 then round(cast(pg_temp.draw(account, 9) * 900000 - 300000 as numeric), 2)
        else 10 * cast(pg_temp.draw(account * 5 + slot + day_number / 5, 10) * 60 - 5 as integer)
    end
from
    generate_series(:first_day, :last_day) as day_number,
    generate_series(0, :accounts - 1) as account,
    generate_series(0, 5) as slot
order by 1, 2;
