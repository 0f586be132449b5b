{{ replaced_by_date(
    'as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date']],
    keys=['client_id'], same_day=['int_margin__totals', 'int_margin__doubts', 'int_margin__positions']
) }}

-- The close-out (принудительное закрытие) of a client whose status is "Закрытие". The texts give no order for it.
-- The status is judged as in margin_portfolios, on the figures to the kopeck.
with closing as (
    select *, {{ margin_rules_on('as_of_date') }} as margin_rules
    from {{ ref('int_margin__totals') }}
    where {{ is_closing(money('portfolio_value'), money('minimum_margin')) }} and as_of_date >= {{ redo_from() }}
),

doubts as (
    {{ doubts_by_account(ref('int_margin__doubts')) }}
),

targets as (
    select
        closing.*,
        doubts.doubts,
        {{ close_out_target('closing.risk_category', 'closing.margin_rules') }} as target
    from closing
    left join doubts on closing.as_of_date = doubts.as_of_date and closing.client_id = doubts.client_id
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

-- side_floor is the risk that stays when all that can be closed is closed.
sides as (
    select
        *,
        sum(risk) over same_side as side_risk,
        sum(risk - full_relief) over same_side as side_floor,
        sum(full_relief) over (
            partition by as_of_date, client_id, block_id, side
            order by full_relief desc, asset_id asc rows unbounded preceding
        ) - full_relief as larger_positions_relief
    from positions
    window same_side as (partition by as_of_date, client_id, block_id, side)
),

blocks as (
    select
        *,
        max(side_risk) over same_block as block_margin,
        max(side_risk) over same_block - max(side_floor) over same_block as block_relief,
        asset_id = min(asset_id) over same_block as stands_for_block
    from sides
    window same_block as (partition by as_of_date, client_id, block_id)
),

queue as (
    select
        *,
        sum(case when stands_for_block then block_relief end) over (
            partition by as_of_date, client_id order by block_relief desc, block_id asc
        ) - block_relief as earlier_relief,
        sum(case when stands_for_block then block_relief end) over (partition by as_of_date, client_id) as reach
    from blocks
),

-- Each block in turn is lowered by what is still lacking. Each of its sides then gives up what stands
-- above the new level, largest position first.
needs as (
    select
        *,
        side_risk - block_margin + least(shortfall - earlier_relief, block_relief) - larger_positions_relief
            as needed_relief
    from queue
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

-- A client with nothing to close gets one row, for the rouble, to say so. It sorts after any trade.
candidates as (
    select
        as_of_date, client_id, target, shortfall, doubts, reach, lots, {{ exact('lots * lot_size') }} as quantity,
        asset_id, index_id, side, price, price_date, lot_relief, earlier_relief, side_risk, full_relief
    from sized
    union all
    select
        as_of_date, client_id, target, shortfall, doubts, 0, 0, 0,
        'RUB', null, null, null, null, null, null, null, null
    from clients
),

numbered as (
    select
        *,
        cast(row_number() over (
            partition by as_of_date, client_id
            order by earlier_relief asc nulls last, side_risk desc, full_relief desc, asset_id asc
        ) as integer) as step
    from candidates
)

select
    as_of_date,
    client_id,
    step,
    asset_id,
    index_id,
    side,
    lots,
    quantity,
    price as price_rub,
    {{ money('coalesce(quantity * price, 0)') }} as trade_value,
    {{ money('coalesce(lots * lot_relief, 0)') }} as margin_relief,
    target,
    {{ money('shortfall') }} as shortfall,
    reach >= shortfall as is_enough,
    {{ money('greatest(shortfall - reach, 0)') }} as remaining_shortfall,
    price_date,
    doubts
from numbered
where side is not null or step = 1
