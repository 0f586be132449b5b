{{ replaced_by_date(
    'as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date']],
    keys=['client_id'], same_day=['margin_portfolios', 'int_margin__totals', 'int_margin__positions']
) }}
{{ joined_by_hash() }}

with targets as (
    select
        totals.*,
        portfolios.doubts,
        portfolios.margin_rules,
        {{ close_out_target('totals.risk_category', 'portfolios.margin_rules') }} as target
    from {{ ref('margin_portfolios') }} as portfolios
    inner join {{ ref('int_margin__totals') }} as totals
        on portfolios.as_of_date = totals.as_of_date and portfolios.client_id = totals.client_id
    where
        portfolios.status = 'closing'
        and portfolios.as_of_date >= {{ redo_from() }}
        and totals.as_of_date >= {{ redo_from() }}
),

clients as (
    select
        as_of_date,
        client_id,
        doubts,
        target,
        case
            when target = 'initial_margin'
                then -{{ npr1('portfolio_value', 'initial_margin', 'blocked_value', 'margin_rules') }}
            else -{{ npr2('portfolio_value', 'minimum_margin') }}
        end as shortfall
    from targets
),

-- Closing relieves margin at the position's rate. A long with no rate brings in its whole value instead.
held as (
    select
        clients.*,
        positions.asset_id,
        positions.price,
        positions.price_date,
        positions.lot_size,
        abs(positions.planned_quantity) as held_quantity,
        case when positions.planned_quantity > 0 then 'sell' else 'buy' end as side,
        case when positions.counted_value != 0 then positions.index_id end as index_id,
        case
            when positions.planned_quantity < 0 then -positions.planned_quantity
            else greatest(positions.planned_quantity - positions.blocked_quantity, 0)
        end as closable_quantity,
        case
            when positions.planned_quantity > 0 and clients.target = 'initial_margin' then positions.applied_rate_long
            when positions.planned_quantity > 0 then positions.applied_min_rate_long
            when clients.target = 'initial_margin' then positions.applied_rate_short
            else positions.applied_min_rate_short
        end as rate
    from clients
    {{ lookup_join(
        ref('int_margin__positions'), 'positions',
        'positions.client_id = clients.client_id and positions.as_of_date = clients.as_of_date'
    ) }}
    where positions.planned_quantity != 0 and positions.price is not null
),

in_lots as (
    select
        *,
        {{ whole_quotient('closable_quantity', 'lot_size') }} as closable_lots,
        {{ exact('held_quantity * price') }} as held_value,
        {{ exact('lot_size * price') }} as lot_value
    from held
    where rate > 0
),

-- A block is a set, or an asset in none. Its margin is that of its larger side.
positions as (
    select
        *,
        coalesce('set ' || index_id, 'asset ' || asset_id) as block_id,
        held_value * rate as risk,
        lot_value * rate as lot_relief,
        {{ exact('closable_lots * lot_value') }} * rate as full_relief
    from in_lots
),

sides as (
    select as_of_date, client_id, block_id, side, sum(risk) as side_risk, sum(risk - full_relief) as side_floor
    from positions
    group by as_of_date, client_id, block_id, side
),

blocks as (
    select
        as_of_date,
        client_id,
        block_id,
        max(side_risk) as block_margin,
        max(side_risk) - max(side_floor) as block_relief
    from sides
    group by as_of_date, client_id, block_id
),

queue as (
    select
        *,
        sum(block_relief) over (
            partition by as_of_date, client_id order by block_relief desc, block_id asc rows unbounded preceding
        ) - block_relief as earlier_relief
    from blocks
),

-- Each block in turn is lowered by what is still lacking. Each of its sides then gives up what stands
-- above the new level, largest position first.
needs as (
    select
        positions.*,
        queue.earlier_relief,
        queue.block_margin,
        sides.side_risk,
        sides.side_risk - queue.block_margin + least(positions.shortfall - queue.earlier_relief, queue.block_relief)
        + positions.full_relief - sum(positions.full_relief) over (
            partition by positions.as_of_date, positions.client_id, positions.block_id, positions.side
            order by positions.full_relief desc, positions.asset_id asc rows unbounded preceding
        ) as needed_relief
    from positions
    inner join queue
        on
            positions.as_of_date = queue.as_of_date
            and positions.client_id = queue.client_id
            and positions.block_id = queue.block_id
    inner join sides
        on
            positions.as_of_date = sides.as_of_date
            and positions.client_id = sides.client_id
            and positions.block_id = sides.block_id
            and positions.side = sides.side
),

-- Rounded up to whole lots.
sized as (
    select
        *,
        least(
            closable_lots,
            {{ whole_quotient('needed_relief', 'lot_relief') }}
            + case when mod(needed_relief, lot_relief) > 0 then 1 else 0 end
        ) as lots
    from needs
    where needed_relief > 0 and closable_lots > 0
),

trades as (
    select *, {{ exact('lots * lot_size') }} as quantity
    from sized
),

reach as (
    select as_of_date, client_id, sum(block_relief) as relief
    from blocks
    group by as_of_date, client_id
)

-- A client with nothing to close gets one row, for the rouble, to say so.
select
    clients.as_of_date,
    clients.client_id,
    cast(row_number() over (
        partition by clients.as_of_date, clients.client_id
        order by trades.earlier_relief asc, trades.side_risk desc, trades.full_relief desc, trades.asset_id asc
    ) as integer) as step,
    coalesce(trades.asset_id, 'RUB') as asset_id,
    trades.index_id,
    trades.side,
    coalesce(trades.lots, 0) as lots,
    coalesce(trades.quantity, 0) as quantity,
    trades.price as price_rub,
    {{ money('coalesce(trades.quantity * trades.price, 0)') }} as trade_value,
    {{ money('coalesce(trades.lots * trades.lot_relief, 0)') }} as margin_relief,
    clients.target,
    {{ money('clients.shortfall') }} as shortfall,
    coalesce(reach.relief, 0) >= clients.shortfall as is_enough,
    {{ money('greatest(clients.shortfall - coalesce(reach.relief, 0), 0)') }} as remaining_shortfall,
    trades.price_date,
    clients.doubts
from clients
left join reach on clients.as_of_date = reach.as_of_date and clients.client_id = reach.client_id
left join trades on clients.as_of_date = trades.as_of_date and clients.client_id = trades.client_id
