{{ replaced_by_date(
    'trade_date', indexes=[['trade_date', 'instrument_id']],
    keys=['instrument_id'], same_day=['stg_moex__trades']
) }}

-- What one unit of price was worth, for each day, instrument and currency in which it was traded.
-- Splits play no part here, so a new split leaves this table and the rouble volumes alone.

-- Grouped before the joins, which then meet a row for each day and not for each trade.
with as_given as (
    select
        dates.trade_date,
        trades.instrument_id,
        trades.board_id,
        trades.currency,
        min(trades.price) as low_price,
        max(trades.price) as high_price
    from {{ ref('stg_moex__trades') }} as trades
    inner join {{ ref('int_moex__dates') }} as dates on trades.trade_date = dates.calendar_date
    where not trades.is_cancelled and dates.trade_date >= {{ redo_from() }}
    group by dates.trade_date, trades.instrument_id, trades.board_id, trades.currency
),

described as (
    select
        as_given.trade_date,
        instruments.current_id as instrument_id,
        instruments.instrument_type,
        instruments.currency,
        as_given.low_price,
        as_given.high_price,
        boards.trading_mode not in ('repo', 'other') and instruments.instrument_type != 'fx_swap' as is_at_market,
        {{ price_currency('as_given', 'boards', 'instruments') }} as price_currency
    from as_given
    inner join {{ ref('int_moex__boards') }} as boards on as_given.board_id = boards.board_id
    inner join {{ ref('int_moex__instruments') }} as instruments on as_given.instrument_id = instruments.instrument_id
),

traded as (
    select
        trade_date,
        instrument_id,
        instrument_type,
        currency,
        price_currency,
        min(case when is_at_market then low_price end) as low_price,
        max(case when is_at_market then high_price end) as high_price
    from described
    group by trade_date, instrument_id, instrument_type, currency, price_currency
),

valued as (
    select
        traded.*,
        traded.price_currency != traded.currency as is_converted,
        face.face_value,
        {{ price_unit_value('traded.instrument_type') }} as price_unit_value,
        cbr.rate_rub as cbr_rate,
        price_cbr.rate_rub as price_rate_rub,
        least(nullif(cbr.rate_date, date '{{ beginning() }}'), nullif(price_cbr.rate_date, date '{{ beginning() }}'))
            as oldest_rate_date
    from traded
    {{ join_price_unit('traded.instrument_id', 'traded.instrument_type', 'traded.trade_date') }}
    {{ join_fx_rate('cbr', 'cbr', 'traded.currency', 'traded.trade_date') }}
    {{ join_fx_rate('price_cbr', 'cbr', 'traded.price_currency', 'traded.trade_date') }}
)

select
    *,
    cast(price_unit_value * price_rate_rub as {{ decimal_type(12) }}) as given_unit_rub
from valued
