{{ replaced_by_date('settled_on', indexes=[['review_id'], ['settled_on']]) }}

with trades as (
    select * from {{ ref('int_pnl__review_trades') }} where settled_on >= {{ redo_from() }}
),

positions as (
    select * from {{ ref('int_pnl__review_positions') }} where settled_on >= {{ redo_from() }}
),

matches as (
    {{ fifo_sweep('trades', 'trades', ['review_id', 'instrument_id']) }}
),

remainders as (
    {{ fifo_remainders('trades', ['review_id', 'instrument_id']) }}
),

-- An open lot is a match with the valuation price in place of a closing trade.
lots as (
    select
        matches.review_id,
        matches.instrument_id,
        'match' as lot_type,
        matches.open_trade_id,
        matches.close_trade_id,
        matches.direction,
        matches.opened_on,
        matches.closed_on,
        matches.units,
        matches.line_position,
        matches.open_price,
        matches.open_units_per_share,
        matches.close_price,
        matches.close_units_per_share,
        days.price_unit_value
    from matches
    inner join {{ ref('int_moex__instrument_days') }} as days
        on matches.instrument_id = days.instrument_id and matches.closed_on = days.trade_date
    union all
    select
        remainders.review_id,
        remainders.instrument_id,
        'open',
        remainders.open_trade_id,
        null,
        remainders.direction,
        remainders.opened_on,
        null,
        remainders.units,
        remainders.line_position,
        remainders.open_price,
        remainders.open_units_per_share,
        positions.valuation_price,
        positions.valued_units_per_share,
        positions.price_unit_value
    from remainders
    inner join positions
        on remainders.review_id = positions.review_id and remainders.instrument_id = positions.instrument_id
)

select
    lots.review_id,
    lots.instrument_id,
    cast(row_number() over (
        partition by lots.review_id, lots.instrument_id
        order by lots.line_position
    ) as integer) as lot_number,
    lots.lot_type,
    lots.direction,
    lots.open_trade_id,
    lots.close_trade_id,
    lots.opened_on,
    lots.closed_on,
    {{ divide('lots.units', 'positions.units_per_share') }} as quantity,
    {{ restated_price('lots.open_price', 'lots.open_units_per_share', 'positions.units_per_share') }} as open_price,
    {{ restated_price('lots.close_price', 'lots.close_units_per_share', 'positions.units_per_share') }}
        as close_price,
    lots.price_unit_value,
    {{ lot_profit('lots', 'lots.close_price', 'lots.close_units_per_share', 'lots.price_unit_value') }} as pnl,
    positions.currency,
    positions.settled_on
from lots
inner join positions on lots.review_id = positions.review_id and lots.instrument_id = positions.instrument_id
