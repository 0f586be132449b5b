-- rule: «Народный Портфель» – методология расчета, «Алгоритм расчета»
-- Each resident individual holds what they have bought on the exchange since the start date, less
-- what they have sold, and never less than zero. The holdings are added up and valued at the day's
-- close. A foreign price is converted at the Bank of Russia's rate.

-- step: Each person's purchases less sales, largest first
-- The totals above zero add up to the quantity, and their number is holder_count. They are in
-- units: divide by units_per_share, which is 1 unless the share has had a split.
select
    positions.golden_id,
    positions.running_units,
    epochs.units_per_share,
    positions.trade_date as last_changed_on
from (select distinct golden_id from moex_work.int_moex__accounts) as persons
cross join lateral (
    select golden_id, trade_date, running_units
    from moex_work.int_portfolio__positions
    where golden_id = persons.golden_id and instrument_id = :instrument_id and trade_date <= :trade_date
    order by trade_date desc limit 1
) as positions
inner join moex_work.int_moex__share_epochs as epochs
    on epochs.instrument_id = :instrument_id and :trade_date between epochs.valid_from and epochs.valid_to
where positions.running_units != 0
order by positions.running_units desc, positions.golden_id;

-- step: The value, beside the previous row's
-- With no close on the day, the last one is carried, and price_date shows it.
select trade_date, quantity, holder_count, close_price, price_date, currency, fx_rate, value_rub
from (
    select * from moex_marts.peoples_portfolio_daily
    where instrument_id = :instrument_id and trade_date <= :trade_date
    order by trade_date desc limit 2
) as last_two
order by trade_date desc;

-- doubts: Warnings of the People's Portfolio that may touch this row
select check_name, row_key, message
from moex_work.int_portfolio__warnings
where string_to_array(row_key, ', ') <@ string_to_array(
    format('instrument_id=%s, currency=%s, trade_date=%s, trade_date=%s', :instrument_id, :currency, :trade_date, :price_date),
    ', '
)
order by check_name, row_key;

-- doubts: Days that the inputs may have lost or misplaced
select check_name, row_key, message
from moex_work.int_moex__day_warnings
where substring(row_key from '\d{4}-\d\d-\d\d$')::date <= :trade_date
    and (row_key not like 'instrument_id=%' or starts_with(row_key, 'instrument_id=' || :instrument_id || ','))
order by check_name, row_key;

-- values: the holding
select
    array[:instrument_id] as held, array['trades', 'prices'] as daily_inputs,
    :peoples_portfolio_start_date::date as first_day, :trade_date as last_day;

-- values: ids

-- doubts: Warnings about prices and events, Inputs that end too early

-- input: prices
select * from moex_work.stg_moex__prices
where trade_date between :price_date and :trade_date and instrument_id = any(:own_ids)
order by trade_date desc, instrument_id;

-- input: fx_rates
select * from moex_work.stg_moex__fx_rates
where currency = :currency and source = 'cbr'
    and rate_date = (
        select max(rate_date) from moex_work.int_moex__fx_rates
        where currency = :currency and source = 'cbr' and rate_date <= :trade_date
    )
order by rate_date;

-- input: instruments, splits, corporate_actions

-- input: trades
-- The trades of resident individuals, latest first, in this instrument and in those that were
-- converted into it. A cancelled one does not count.
select * from moex_work.stg_moex__trades
where trade_date between :first_date and :trade_date
    and instrument_id = any(:source_ids)
    and board_id not in (select board_id from moex_work.int_moex__boards where trading_mode in ('repo', 'placement'))
    and client_id in (select client_id from moex_work.int_moex__accounts where client_type = 'individual' and is_resident) is true
order by trade_date desc, trade_id desc, side;

-- indirect: clients
-- Those who have traded it. Their type and residence decide who counts, and golden_id who is one person.
select * from moex_work.stg_moex__clients
where client_id in (
        select client_id from moex_work.stg_moex__trades
        where trade_date between :first_date and :trade_date and instrument_id = any(:source_ids)
    )
order by row_version desc, client_id;

-- indirect: prices, fx_rates, boards, trading_days

-- absent: The instrument has been renamed, and all its history is under the new id

-- absent: This date is a weekend or holiday session
