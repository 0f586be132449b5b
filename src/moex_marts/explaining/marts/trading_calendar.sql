-- rule: The project's own: the trading calendar
-- It has the days of `trading_days`, and the trading days that have prices. A weekend or holiday
-- session is no trading day. Past the last one, the next day comes from the exchange's own calendar.

-- step: The days around it, and the trading day that each counts on
select calendar_date, day_kind, trade_date as counts_on
from moex_work.int_moex__dates
where calendar_date between coalesce(:previous_trade_date, :trade_date) and :next_trade_date
order by calendar_date;

-- input: trading_days
select * from moex_work.stg_moex__trading_days
where trade_date between coalesce(:previous_trade_date, :trade_date) and :next_trade_date
order by trade_date;

-- indirect: prices
-- Any one of a day's prices puts it on the calendar.
select * from moex_work.stg_moex__prices
where trade_date between coalesce(:previous_trade_date, :trade_date) and :next_trade_date
order by row_version desc, trade_date, instrument_id;

-- absent: This date is a weekend or holiday session
select trade_date as counts_on
from moex_work.int_moex__dates
where calendar_date = :trade_date and day_kind = 'session';
