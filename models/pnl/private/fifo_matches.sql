{{ replaced_by_date('closed_on', indexes=[['client_id', 'instrument_id'], ['closed_on']]) }}

with closings as (
    select * from {{ ref('int_pnl__trades') }} where trade_date >= {{ redo_from() }}
),

lots as (
    select * from {{ ref('int_pnl__trades') }} where trade_date >= {{ redo_from() }}
    {% call when_resuming() %}
    union all
    select earlier_lots.*
    from (
        select client_id, instrument_id, min(least(bought_to, sold_to) - closing_units) as closed_from
        from closings
        where closing_units > 0
        group by client_id, instrument_id
    ) as closed
    {{ lookup_join(
        ref('int_pnl__trades'), 'earlier_lots',
        'earlier_lots.client_id = closed.client_id and earlier_lots.instrument_id = closed.instrument_id'
        ~ ' and earlier_lots.opened_to > closed.closed_from'
    ) }}
    where earlier_lots.trade_date < {{ redo_from() }}
    {% endcall %}
),

matches as (
    {{ fifo_sweep('lots', 'closings', ['client_id', 'instrument_id']) }}
)

select
    matches.client_id,
    matches.instrument_id,
    matches.open_trade_id,
    matches.close_trade_id,
    matches.direction,
    matches.opened_on,
    matches.closed_on,
    {{ divide('matches.units', 'matches.close_units_per_share') }} as quantity,
    {{ restated_price('matches.open_price', 'matches.open_units_per_share', 'matches.close_units_per_share') }}
        as open_price,
    matches.close_price,
    {{ lot_profit('matches', 'matches.close_price', 'matches.close_units_per_share', 'days.price_unit_value') }}
        as realized_pnl,
    days.currency
from matches
inner join {{ ref('int_moex__instrument_days') }} as days
    on matches.instrument_id = days.instrument_id and matches.closed_on = days.trade_date
where days.trade_date >= {{ redo_from() }}
