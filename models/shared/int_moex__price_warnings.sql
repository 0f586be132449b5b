{{ recomputed_whole() }}

-- Doubts about prices and rates that more than one family reads.

with far_closes as (
    select
        *,
        row_number() over (partition by instrument_id order by trade_date desc) as recency,
        min(trade_date) over (partition by instrument_id) as first_date
    from {{ ref('int_moex__far_closes') }}
),

-- Each close beside the one before it. A share's units allow for the splits that are known.
closes as (
    select
        prices.trade_date,
        prices.instrument_id,
        prices.close_price,
        epochs.units_per_share,
        lag(prices.close_price) over by_day as close_before,
        lag(epochs.units_per_share) over by_day as units_per_share_before,
        lag(prices.trade_date) over by_day as date_before
    from {{ ref('int_moex__prices') }} as prices
    inner join {{ ref('int_moex__share_epochs') }} as epochs
        on
            prices.instrument_id = epochs.instrument_id
            and prices.counts_on between epochs.valid_from and epochs.valid_to
    where
        {{ is_equity('epochs.instrument_type') }}
        and prices.trade_date >= epochs.first_seen_on
        and prices.close_price > 0
    window by_day as (partition by prices.instrument_id order by prices.trade_date)
),

jumps as (
    select trade_date, instrument_id
    from closes
    where
        not {{ is_stale('date_before', 'trade_date') }}
        and (
            close_price * units_per_share_before > 2 * close_before * units_per_share
            or 2 * close_price * units_per_share_before < close_before * units_per_share
        )
),

coupons as (
    select
        prices.trade_date,
        prices.instrument_id,
        prices.accrued_interest,
        prices.face_value,
        case when prices.face_value is null then prices.instrument_id end as id_without_face
    from {{ ref('int_moex__prices') }} as prices
    inner join {{ ref('int_moex__instruments') }} as bonds on prices.instrument_id = bonds.instrument_id
    where bonds.instrument_type = 'bond' and bonds.first_seen_on is not null and prices.accrued_interest != 0
),

doubtful_conversions as (
    select
        trade_date,
        instrument_id,
        price_currency,
        oldest_rate_date,
        case
            when price_rate_rub is null then price_currency
            when cbr_rate is null then currency
        end as missing_currency
    from {{ ref('int_moex__price_units') }}
    where
        is_converted
        and (price_rate_rub is null or cbr_rate is null or {{ is_stale('oldest_rate_date', 'trade_date') }})
),

doubtful_trades as (
    select doubtful.*, trades.client_id
    from doubtful_conversions as doubtful
    {{ lookup_join(ref('int_moex__trades'), 'trades', 'trades.trade_date = doubtful.trade_date
        and trades.instrument_id = doubtful.instrument_id and trades.price_currency = doubtful.price_currency') }}
)

select
    'price_far_from_trades' as check_name,
    'prices' as input_table,
    {{ row_key(['instrument_id'], 'far_closes') }} as row_key,
    'A close is over twice or under half the price of a trade of its day, first on ' || {{ as_text('first_date') }}
    || ' and last on ' || {{ as_text('trade_date') }} || ' (a close of ' || {{ number_text('close_price') }}
    || ', trades from ' || {{ number_text('low_price') }} || ' to ' || {{ number_text('high_price') }}
    || '). Is it adjusted for a split, or in another currency or unit? The portfolio, open lots, reviews'
    || ' and margin of whoever held it on such a day are in doubt' as message
from far_closes
where far_closes.recency = 1

union all

select
    'close_jumps',
    'splits',
    {{ row_key(['instrument_id'], 'jumps') }},
    'Its close more than doubles or halves from one to the next, first on ' || {{ as_text('min(trade_date)') }}
    || ' and last on ' || {{ as_text('max(trade_date)') }} || '. If a split is missing or misdated, the portfolio'
    || ' and the results of whoever held it over such a day are wrong'
from jumps
group by instrument_id

union all

select
    'accrued_interest_out_of_scale',
    'prices',
    {{ row_key(['instrument_id'], 'coupons') }},
    'Accrued interest is out of scale with the face value from ' || {{ as_text('min(coupons.trade_date)') }}
    || ' to ' || {{ as_text('max(coupons.trade_date)') }}
    || '. Is it in another currency? The margin of accounts that held the bond on those days is in doubt'
from coupons
{{ join_latest_price('face', 'coupons.id_without_face', 'coupons.trade_date', 'face_value is not null') }}
where {{ is_accrued_out_of_scale('coupons.accrued_interest', 'coalesce(coupons.face_value, face.face_value)') }}
group by coupons.instrument_id

union all

select
    'missing_conversion_rate',
    'fx_rates',
    {{ row_key(['client_id', 'instrument_id'], 'doubtful_trades') }},
    'No cbr rate for ' || min(missing_currency) || ' converts its trades from ' || {{ as_text('min(trade_date)') }}
    || ' to ' || {{ as_text('max(trade_date)') }} || ', so the results and commission that depend on them are null'
from doubtful_trades
where missing_currency is not null
group by client_id, instrument_id

union all

select
    'stale_conversion_rate',
    'fx_rates',
    {{ row_key(['client_id', 'instrument_id'], 'doubtful_trades') }},
    'Its trades from ' || {{ as_text('min(trade_date)') }} || ' to ' || {{ as_text('max(trade_date)') }}
    || ' are converted at a cbr rate as old as ' || {{ as_text('min(oldest_rate_date)') }}
    || ', so the results and commission that depend on them are in doubt'
from doubtful_trades
where missing_currency is null
group by client_id, instrument_id
