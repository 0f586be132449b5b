{{ replaced_by_date('as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date']]) }}

-- A market order counts at the current price. From 2019 every order does, which turns the adjusted
-- risks into (Q + B) x P x D+ and (A - Q) x P x D-.
with priced_orders as (
    select
        orders.as_of_date,
        orders.client_id,
        orders.asset_id,
        orders.side,
        orders.quantity,
        case
            when orders.limit_price is null or {{ (margin_rules() > 2014) | lower }} then assets.price
            else {{ price_in_roubles(
                'orders.limit_price', 'assets.unit_value', 'coalesce(assets.accrued_interest, 0)', 'assets.fx_rate'
            ) }}
        end as price
    from {{ ref('int_margin__orders') }} as orders
    inner join {{ ref('int_margin__assets') }} as assets
        on orders.as_of_date = assets.as_of_date and orders.instrument_id = assets.asset_id
    where orders.as_of_date >= {{ redo_from() }} and assets.as_of_date >= {{ redo_from() }}
),

orders as (
    select
        as_of_date,
        client_id,
        asset_id,
        {% for side in ['buy', 'sell'] %}
            sum(case when side = '{{ side }}' then quantity else 0 end) as {{ side }}_quantity,
            {{ complete_sum("case when side = '" ~ side ~ "' then " ~ exact('quantity * price') ~ ' else 0 end') }}
                as {{ side }}_value,
        {% endfor %}
        min(case when side = 'buy' then price end) as lowest_buy,
        max(case when side = 'sell' then price end) as highest_sell
    from priced_orders
    group by as_of_date, client_id, asset_id
),

positions as (
    select
        planned.as_of_date,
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
        planned.planned_quantity,
        rates.rate_source,
        rates.rate_long,
        rates.rate_short,
        rates.min_rate_long,
        rates.min_rate_short,
        {{ counted_value('planned.planned_quantity', 'assets.price', 'rates.rate_long') }} as counted_value,
        {% for column in ['buy_quantity', 'buy_value', 'sell_quantity', 'sell_value'] %}
            case when orders.asset_id is null then 0 else orders.{{ column }} end as {{ column }},
        {% endfor %}
        least(assets.price, orders.lowest_buy) as low_price,
        greatest(assets.price, orders.highest_sell) as high_price,
        orders.asset_id is not null as has_orders
    from {{ ref('int_margin__planned') }} as planned
    inner join {{ ref('client_risk_categories') }} as clients
        on planned.as_of_date = clients.as_of_date and planned.client_id = clients.client_id
    left join {{ ref('int_margin__assets') }} as assets
        on
            planned.as_of_date = assets.as_of_date
            and planned.asset_id = assets.asset_id
            and assets.as_of_date >= {{ redo_from() }}
    left join {{ ref('int_margin__rates') }} as rates
        on
            planned.as_of_date = rates.as_of_date
            and planned.asset_id = rates.asset_id
            and clients.risk_level = rates.risk_level
            and (clients.risk_category = 'knur') = rates.is_knur
            and rates.as_of_date >= {{ redo_from() }}
    left join orders
        on
            planned.as_of_date = orders.as_of_date
            and planned.client_id = orders.client_id
            and planned.asset_id = orders.asset_id
    where
        planned.as_of_date >= {{ redo_from() }}
        and clients.as_of_date >= {{ redo_from() }}
        and not coalesce({{ is_outside_margin('assets.asset_type') }}, false)
),

risks as (
    select
        *,
        {{ long_risk('counted_value', 'rate_long') }} as long_risk,
        {{ short_risk('counted_value', applied_short_rate('rate_short')) }} as short_risk,
        {{ long_risk('counted_value', 'min_rate_long') }} as min_long_risk,
        {{ short_risk('counted_value', applied_min_short_rate('min_rate_short')) }} as min_short_risk
    from positions
)

select
    *,
    case when has_orders then {{ long_risk_at('', 'planned_quantity') }} else long_risk end as adjusted_long_risk,
    case when has_orders then {{ short_risk_at('', 'planned_quantity') }} else short_risk end as adjusted_short_risk
from risks
