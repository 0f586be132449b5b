{{ replaced_by_date(
    'trade_date', indexes=[['client_id'], ['trade_date']],
    keys=['client_id', 'instrument_id'], same_day=['int_moex__trades']
) }}

-- int_pnl__trades holds an anonymous trade as it was given, unless it has converted its price or made up its time.
select
    trade_date,
    traded_at,
    trade_id,
    side,
    client_id,
    instrument_id,
    trading_mode,
    quantity,
    units,
    given_price as price,
    price_currency as currency
from {{ ref('int_moex__trades') }}
where
    trade_date >= {{ redo_from() }}
    and (
        trading_mode != 'anonymous'
        or price_rate_rub is not null
        or price is null
        or ordered_at is distinct from traded_at
    )
