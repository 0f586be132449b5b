{{ kept_as_view(
    'as_of_date',
    keys=['client_id'],
    same_day=[
        'int_margin__planned', 'client_risk_categories', 'int_margin__assets', 'int_margin__rates',
        'int_margin__order_sums',
    ]
) }}

-- A view: a position's quantity is stored once, and its price and rates once for all who hold the asset.
with positions as (
    select
        planned.as_of_date,
        -- The same day. A filter on a range of days reaches both tables only if it names both.
        clients.as_of_date as category_date,
        planned.client_id,
        planned.asset_id,
        assets.asset_type,
        assets.index_id,
        assets.lot_size,
        assets.price_date,
        assets.price,
        planned.balance_quantity,
        planned.receivable_quantity,
        planned.payable_quantity,
        planned.broker_fee_quantity,
        planned.third_party_quantity,
        planned.blocked_quantity,
        planned.settled_quantity,
        planned.planned_quantity,
        planned.is_in_snapshot,
        rates.rate_source,
        rates.rate_long,
        rates.rate_short,
        rates.min_rate_long,
        rates.min_rate_short,
        rates.applied_rate_long,
        rates.applied_rate_short,
        rates.applied_min_rate_long,
        rates.applied_min_rate_short,
        orders.asset_id is not null as has_orders,
        coalesce(orders.buy_quantity, 0) as buy_quantity,
        coalesce(orders.sell_quantity, 0) as sell_quantity,
        case when orders.asset_id is null then 0 else orders.buy_value end as buy_value,
        case when orders.asset_id is null then 0 else orders.sell_value end as sell_value,
        least(assets.price, orders.lowest_buy) as low_price,
        greatest(assets.price, orders.highest_sell) as high_price,
        -- The units that bear a risk. A long with no rate bears none, as it is not counted; a future always does.
        case
            when assets.asset_type = 'future' then planned.planned_quantity
            else {{ counted_quantity('planned.planned_quantity', 'rates.rate_long') }}
        end as exposed_quantity
    from {{ ref('int_margin__planned') }} as planned
    inner join {{ ref('client_risk_categories') }} as clients
        on planned.as_of_date = clients.as_of_date and planned.client_id = clients.client_id
    inner join {{ ref('int_margin__assets') }} as assets
        on planned.as_of_date = assets.as_of_date and planned.asset_id = assets.asset_id
    inner join {{ ref('int_margin__rates') }} as rates
        on
            planned.as_of_date = rates.as_of_date
            and planned.asset_id = rates.asset_id
            and clients.risk_level = rates.risk_level
            and (clients.risk_category = 'knur') = rates.is_knur
    left join {{ ref('int_margin__order_sums') }} as orders
        on
            planned.as_of_date = orders.as_of_date
            and planned.client_id = orders.client_id
            and planned.asset_id = orders.asset_id
    where
        not {{ is_outside_margin('assets.asset_type') }}
        or (assets.asset_type = 'future' and {{ margin_rules_on('assets.as_of_date') }} >= 2019)
),

-- 1.1: the planned position (плановая позиция) S, in roubles.
valued as (
    select *, {{ position_value('exposed_quantity', 'price') }} as exposure
    from positions
),

-- 1.4 and 1.5: the risks (риски) R+ and R-, at the initial and the minimum rates. A future adds nothing to value.
risks as (
    select
        *,
        case when asset_type = 'future' then 0 else exposure end as counted_value,
        case when asset_type = 'future' then 0 else {{ position_value('planned_quantity', 'price') }} end
            as planned_value,
        {{ long_risk('exposure', 'applied_rate_long', 'planned_quantity') }} as long_risk,
        {{ short_risk('exposure', 'applied_rate_short', 'planned_quantity') }} as short_risk,
        {{ long_risk('exposure', 'applied_min_rate_long', 'planned_quantity') }} as min_long_risk,
        {{ short_risk('exposure', 'applied_min_rate_short', 'planned_quantity') }} as min_short_risk
    from valued
)

select
    *,
    case
        when not has_orders then long_risk
        else {{ risk_with_buys(
            'exposed_quantity', 'price', 'buy_quantity', 'buy_value', 'low_price', 'applied_rate_long'
        ) }}
    end as adjusted_long_risk,
    case
        when not has_orders then short_risk
        else {{ adjusted_short_risk(
            'planned_quantity', 'price', 'sell_quantity', 'sell_value', 'high_price', 'applied_rate_short'
        ) }}
    end as adjusted_short_risk
from risks
