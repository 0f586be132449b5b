{{ replaced_by_date('trade_date', indexes=[['trade_date'], ['instrument_id', 'trade_date']]) }}

-- A close is money per share of its own day, so it values the holding in the shares of that day.
-- That is what keeps the value level when a close is carried across a split.
select
    holdings.trade_date,
    holdings.instrument_id,
    {{ divide('holdings.units', 'epoch.units_per_share') }} as quantity,
    holdings.holder_count,
    quote.trade_date as price_date,
    {{ divide('quote.close_price * epoch.units_per_share', 'quote_epoch.units_per_share') }} as close_price,
    epoch.currency,
    cbr.rate_rub as fx_rate,
    {{ money(divide(
        exact('holdings.units * quote.close_price') ~ ' * cbr.rate_rub', 'quote_epoch.units_per_share'
    )) }} as value_rub
from {{ ref('int_portfolio__holdings') }} as holdings
{{ join_share_epoch('epoch', 'holdings.instrument_id', 'holdings.trade_date') }}
{{ join_latest_price('quote', 'holdings.instrument_id', 'holdings.trade_date', 'close_price > 0') }}
{{ join_share_epoch('quote_epoch', 'holdings.instrument_id', 'quote.trade_date') }}
{{ join_fx_rate('cbr', 'cbr', 'epoch.currency', 'holdings.trade_date') }}
where holdings.trade_date >= {{ redo_from() }}
