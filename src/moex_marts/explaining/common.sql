-- Sections that a mart's file takes by name. It sets these values first, and null stands for all:
--   held                  ids of instruments, and codes of currencies
--   accounts              client ids
--   daily_inputs          the inputs that must reach last_day
--   first_day, last_day   the trading days whose trades count
--
-- A condition must fit a deleted row too, whose date or board the working tables may no longer have.

-- values: ids
-- own_ids has the renamed ids too, source_ids what was converted into them, and linked_ids also
-- what they were converted into.
with own as (
    select current_id from moex_work.int_moex__instruments where instrument_id = any(:held::text[])
),
paths as (
    select * from moex_work.int_moex__action_paths where event_date <= :last_day
),
sources as (
    table own union select origin_id from paths where new_instrument_id in (table own)
),
linked as (
    table sources union select new_instrument_id from paths where origin_id in (table own)
),
ids as (
    select * from moex_work.int_moex__instruments where :held::text[] is null or current_id in (table linked)
)
select
    array(select instrument_id from ids where current_id in (table own)) as own_ids,
    array(select instrument_id from ids where current_id in (table sources)) as source_ids,
    case when :held::text[] is not null then array(select instrument_id from ids union select unnest(:held::text[])) end
        as linked_ids,
    array(
        select currency from ids
        union
        select price_currency from moex_work.int_moex__price_units
        where trade_date between :first_day and :last_day and instrument_id in (select current_id from ids)
        union
        select unnest(:held::text[]) except select instrument_id from ids
    ) as currencies,
    -- A weekend's session is dated before its trading day.
    coalesce((select max(trade_date) + 1 from moex_work.int_moex__calendar where trade_date < :first_day), date '1900-01-01')
        as first_date;

-- doubts: Warnings about prices and events
select check_name, row_key, message
from (
    select check_name, row_key, message from moex_work.int_moex__price_warnings
    union all
    select check_name, row_key, message from moex_work.int_moex__action_warnings
) as warnings
where substring(row_key from '^instrument_id=(.*?)(?:, event_date=.*)?$') = any(:linked_ids::text[] || :currencies::text[])
order by check_name, row_key;

-- doubts: Inputs that end too early
select check_name, row_key, message
from moex_work.int_moex__day_warnings
inner join moex_work.int_moex__inputs_behind as inputs using (input_table)
where check_name = 'input_behind' and input_table = any(:daily_inputs) and inputs.last_day < :last_day
order by row_key;

-- input: instruments
select * from moex_work.stg_moex__instruments
where :linked_ids::text[] is null or instrument_id = any(:linked_ids) or renamed_to = any(:linked_ids)
order by row_version desc, instrument_id;

-- input: splits
select * from moex_work.stg_moex__splits
where :linked_ids::text[] is null or instrument_id = any(:linked_ids)
order by effective_date desc, instrument_id;

-- input: corporate_actions
select * from moex_work.stg_moex__corporate_actions
where effective_date <= :last_day
    and (:linked_ids::text[] is null or array[instrument_id, new_instrument_id] && :linked_ids)
order by effective_date desc, instrument_id;

-- input: prices
-- Other days' prices, face values and point values. One is carried until there is a newer one.
select * from moex_work.stg_moex__prices
where trade_date <= :last_day and (:linked_ids::text[] is null or instrument_id = any(:linked_ids))
order by row_version desc, trade_date desc, instrument_id;

-- input: fx_rates
-- A rate is carried until there is a newer one.
select * from moex_work.stg_moex__fx_rates
where source = 'cbr' and rate_date <= :last_day and currency = any(:currencies)
order by row_version desc, rate_date desc, currency;

-- input: boards
-- A board decides whether its trades count, and can set their currency.
select * from moex_work.stg_moex__boards
where true
order by row_version desc, board_id;

-- input: trading_days
select * from moex_work.stg_moex__trading_days
where trade_date between :first_date::date - 14 and :last_day::date + 14
order by row_version desc, trade_date desc;

-- input: clients
select * from moex_work.stg_moex__clients
where :accounts::text[] is null or client_id = any(:accounts)
order by row_version desc, client_id;

-- input: trades
select * from moex_work.stg_moex__trades
where trade_date between :first_date and :last_day and (:accounts::text[] is null or client_id = any(:accounts))
order by row_version desc, trade_date desc, trade_id, side;

-- input: orders
select * from moex_work.stg_moex__orders
where trade_date between :first_date and :last_day and (:accounts::text[] is null or client_id = any(:accounts))
order by row_version desc, trade_date desc, instrument_id, order_id;

-- input: order_counts
select * from moex_work.stg_moex__order_counts
where trade_date between :first_date and :last_day and (:accounts::text[] is null or client_id = any(:accounts))
order by row_version desc, trade_date desc, client_id, instrument_id;

-- absent: This date is a weekend or holiday session
-- Its trades count on the next trading day.
select trade_date as counts_on
from moex_work.int_moex__dates
where calendar_date = :trade_date and day_kind = 'session';

-- absent: The instrument has been renamed, and all its history is under the new id
select current_id as instrument_id
from moex_work.int_moex__instruments
where instrument_id = :instrument_id and current_id != instrument_id;

-- values: the day's holdings
select
    array(select instrument_id from moex_marts.peoples_portfolio_daily where trade_date = :trade_date) as held,
    array['trades', 'prices'] as daily_inputs, :trade_date as first_day, :trade_date as last_day;

-- doubts: Days that the inputs may have lost or misplaced
select check_name, row_key, message
from moex_work.int_moex__day_warnings
where substring(row_key from '\d{4}-\d\d-\d\d$')::date <= :trade_date
order by check_name, row_key;
