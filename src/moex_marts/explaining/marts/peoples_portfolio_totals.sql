-- rule: «Народный Портфель» – методология расчета, «Определение»
-- The portfolio is the sum of the values of all the equities in it. While one of them has no value,
-- the sum is unknown.

-- step: The holdings, with the unvalued first and then the largest
-- Explain a row of peoples_portfolio_daily for its holders and their trades.
select instrument_id, quantity, close_price, price_date, currency, fx_rate, value_rub
from moex_marts.peoples_portfolio_daily
where trade_date = :trade_date
order by value_rub desc nulls first, instrument_id;

-- doubts: Warnings of the People's Portfolio that may touch this row
select check_name, row_key, message
from moex_work.int_portfolio__warnings
order by check_name, row_key;

-- doubts: Days that the inputs may have lost or misplaced

-- input: prices
select * from moex_work.stg_moex__prices
where (trade_date, instrument_id) in (
        select daily.price_date, ids.instrument_id
        from moex_marts.peoples_portfolio_daily as daily
        inner join moex_work.int_moex__instruments as ids on daily.instrument_id = ids.current_id
        where daily.trade_date = :trade_date
    )
order by trade_date, instrument_id;

-- values: the day's holdings

-- values: ids

-- doubts: Warnings about prices and events, Inputs that end too early

-- values: a change can also take a holding away
select null as linked_ids, null as accounts, :peoples_portfolio_start_date::date - 14 as first_date;

-- indirect: trades, clients, instruments, splits, corporate_actions, prices, fx_rates, boards, trading_days

-- absent: This date is a weekend or holiday session
