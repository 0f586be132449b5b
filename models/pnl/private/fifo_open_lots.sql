{{ kept_as_view() }}

-- A view, because every open lot is revalued every day: a table would cost all history each morning.
with lots as (
    {{ fifo_remainders(ref('int_pnl__trades'), ['client_id', 'instrument_id']) }}
)

select
    lots.client_id,
    lots.instrument_id,
    lots.open_trade_id,
    lots.direction,
    lots.opened_on,
    {{ divide('lots.units', 'valued.units_per_share') }} as quantity,
    {{ restated_price('lots.open_price', 'lots.open_units_per_share', 'valued.units_per_share') }} as open_price,
    valued.valued_on,
    valued.valuation_price,
    valued.valuation_source,
    {{ money(lot_profit('lots', 'valued.valuation_price', 'valued.units_per_share', 'valued.price_unit_value')) }}
        as unrealized_pnl,
    valued.currency
from lots
left join {{ as_kept_with(ref('int_pnl__valuations'), ref('int_pnl__trades')) }} as valued
    on lots.instrument_id = valued.instrument_id and lots.direction = valued.direction
