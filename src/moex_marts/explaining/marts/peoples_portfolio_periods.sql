-- rule: «Народный Портфель» – методология расчета, «Порядок расчета»
-- A month, quarter or year is reported on its last trading day. portfolio_share is a holding's part
-- of the whole portfolio, and top10_share its part of the ten largest.

-- step: The holding on that day
-- Explain this row of peoples_portfolio_daily for its holders and their trades.
select quantity, holder_count, close_price, price_date, currency, fx_rate, value_rub
from moex_marts.peoples_portfolio_daily
where trade_date = :trade_date and instrument_id = :instrument_id;

-- step: The whole portfolio
-- While a holding has no value, every rank and share is unknown.
select value_rub, instrument_count, unvalued_count
from moex_marts.peoples_portfolio_totals
where trade_date = :trade_date;

-- step: The ten largest
select value_rank, instrument_id, value_rub, portfolio_share, top10_share
from moex_marts.peoples_portfolio_periods
where period_type = :period_type and trade_date = :trade_date and top10_share is not null
order by value_rank;

-- doubts: Warnings of the People's Portfolio that may touch this row
select check_name, row_key, message
from moex_work.int_portfolio__warnings
order by check_name, row_key;

-- doubts: Days that the inputs may have lost or misplaced

-- input: prices
select * from moex_work.stg_moex__prices
where trade_date = (
        select price_date from moex_marts.peoples_portfolio_daily
        where trade_date = :trade_date and instrument_id = :instrument_id
    )
    and instrument_id = any(array(select instrument_id from moex_work.int_moex__instruments where current_id = :instrument_id))
order by instrument_id;

-- values: the day's holdings

-- values: ids

-- doubts: Warnings about prices and events, Inputs that end too early

-- values: a change can also take a holding away
select null as linked_ids, null as accounts, :peoples_portfolio_start_date::date - 14 as first_date;

-- indirect: trades, clients, instruments, splits, corporate_actions, prices, fx_rates, boards, trading_days

-- absent: The instrument has been renamed, and all its history is under the new id
