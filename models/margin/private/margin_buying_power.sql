{{ replaced_by_date('as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date']]) }}

with set_risks as (
    select
        as_of_date,
        client_id,
        index_id,
        sum(adjusted_long_risk) as long_risk,
        sum(adjusted_short_risk) as short_risk
    from {{ ref('int_margin__positions') }}
    where index_id is not null and as_of_date >= {{ redo_from() }}
    group by as_of_date, client_id, index_id
),

-- A currency is bought and sold through a pair, in the pair's lots.
pairs as (
    select distinct orders.as_of_date, orders.client_id, orders.asset_id, orders.instrument_id, assets.lot_size
    from {{ ref('int_margin__orders') }} as orders
    inner join {{ ref('int_margin__assets') }} as assets
        on orders.as_of_date = assets.as_of_date and orders.instrument_id = assets.asset_id
    where
        assets.asset_type = 'fx_pair'
        and orders.as_of_date >= {{ redo_from() }}
        and assets.as_of_date >= {{ redo_from() }}
),

-- An asset in no set is a set of one.
positions as (
    select
        positions.as_of_date,
        positions.client_id,
        coalesce(pairs.instrument_id, positions.asset_id) as instrument_id,
        coalesce(pairs.lot_size, positions.lot_size) as lot_size,
        {% for column in [
            'planned_quantity', 'price', 'rate_long', 'rate_short', 'buy_quantity', 'buy_value', 'low_price',
            'sell_quantity', 'sell_value', 'high_price', 'adjusted_long_risk', 'adjusted_short_risk',
        ] %}
            positions.{{ column }},
        {% endfor %}
        coalesce(set_risks.long_risk - positions.adjusted_long_risk, 0) as others_long_risk,
        coalesce(set_risks.short_risk - positions.adjusted_short_risk, 0) as others_short_risk,
        greatest(
            coalesce(set_risks.long_risk, positions.adjusted_long_risk),
            coalesce(set_risks.short_risk, positions.adjusted_short_risk)
        ) as set_margin,
        totals.portfolio_value - totals.adjusted_margin as free_funds
    from {{ ref('int_margin__positions') }} as positions
    inner join {{ ref('int_margin__totals') }} as totals
        on positions.as_of_date = totals.as_of_date and positions.client_id = totals.client_id
    left join set_risks
        on
            positions.as_of_date = set_risks.as_of_date
            and positions.client_id = set_risks.client_id
            and positions.index_id = set_risks.index_id
    left join pairs
        on
            positions.as_of_date = pairs.as_of_date
            and positions.client_id = pairs.client_id
            and positions.asset_id = pairs.asset_id
    where
        (positions.asset_type != 'currency' or pairs.instrument_id is not null)
        and positions.as_of_date >= {{ redo_from() }}
        and totals.as_of_date >= {{ redo_from() }}
    {{ computed_once() }}
),

rooms as (
    select *, {{ buying_power_terms() }}
    from positions
    {{ computed_once() }}
)

select
    rooms.as_of_date,
    rooms.client_id,
    rooms.instrument_id,
    rooms.planned_quantity,
    rooms.price as price_rub,
    rooms.lot_size,
    {{ margin_type('rooms.rate_long', 'rooms.rate_short') }} as margin_type,
    {{ max_buy_quantity('rooms') }} as max_buy_quantity,
    {{ max_sell_quantity('rooms') }} as max_sell_quantity
from rooms
