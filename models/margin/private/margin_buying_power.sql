{{ kept_as_view() }}

-- QUIK's table "Купить / Продать": how much may be bought (покупка) and sold (продажа).
-- A view: a book has several rows for each account and day, and few of them are ever read.
with set_risks as (
    select
        as_of_date,
        client_id,
        index_id,
        sum(adjusted_long_risk) as long_risk,
        sum(adjusted_short_risk) as short_risk
    from {{ ref('int_margin__positions') }}
    where index_id is not null
    group by as_of_date, client_id, index_id
),

-- A currency that is on order is bought and sold through its pair, in the pair's lots.
pairs as (
    select distinct orders.as_of_date, orders.client_id, orders.asset_id, orders.instrument_id, assets.lot_size
    from {{ ref('int_margin__orders') }} as orders
    inner join {{ ref('int_margin__assets') }} as assets
        on orders.as_of_date = assets.as_of_date and orders.instrument_id = assets.asset_id
    where assets.asset_type = 'fx_pair' and orders.instrument_id != orders.asset_id
),

tradable as (
    select held.*, held.asset_id as instrument_id, held.lot_size as traded_lot
    from {{ ref('int_margin__positions') }} as held
    where held.asset_id != 'RUB' and (held.asset_type != 'currency' or held.is_in_snapshot or not held.has_orders)
    union all
    select held.*, pairs.instrument_id, pairs.lot_size
    from {{ ref('int_margin__positions') }} as held
    inner join pairs
        on held.as_of_date = pairs.as_of_date and held.client_id = pairs.client_id and held.asset_id = pairs.asset_id
),

-- An asset in no set is a set of one. A future is never paid in full: with no rate its rate is 1.
positions as (
    select
        tradable.as_of_date,
        tradable.client_id,
        tradable.instrument_id,
        tradable.traded_lot as lot_size,
        tradable.planned_quantity,
        tradable.blocked_quantity,
        tradable.price,
        tradable.price_date,
        tradable.rate_long,
        tradable.rate_short,
        case when tradable.asset_type = 'future' then tradable.applied_rate_long else tradable.rate_long end
            as credit_rate,
        tradable.applied_rate_short as short_rate,
        tradable.buy_quantity,
        tradable.buy_value,
        tradable.low_price,
        tradable.sell_quantity,
        tradable.sell_value,
        tradable.high_price,
        tradable.adjusted_long_risk,
        tradable.adjusted_short_risk,
        coalesce(set_risks.long_risk - tradable.adjusted_long_risk, 0) as others_long_risk,
        coalesce(set_risks.short_risk - tradable.adjusted_short_risk, 0) as others_short_risk,
        greatest(
            coalesce(set_risks.long_risk, tradable.adjusted_long_risk),
            coalesce(set_risks.short_risk, tradable.adjusted_short_risk)
        ) as set_margin,
        {{ free_funds(
            'totals.portfolio_value', 'totals.adjusted_margin', 'totals.blocked_value',
            margin_rules_on('totals.as_of_date')
        ) }} as free_funds
    from tradable
    inner join {{ ref('int_margin__totals') }} as totals
        on tradable.as_of_date = totals.as_of_date and tradable.client_id = totals.client_id
    left join set_risks
        on
            tradable.as_of_date = set_risks.as_of_date
            and tradable.client_id = set_risks.client_id
            and tradable.index_id = set_risks.index_id
    {{ computed_once_in_view() }}
),

-- The steps from `positions` to `limits` are in macros/margin/buying_power.sql.
{{ buying_power_rooms() }},

{{ buying_power_limits() }},

-- Blocked units cannot be sold, and a short would have to sell them first.
unblocked as (
    select *, greatest(planned_quantity - blocked_quantity, 0) as unblocked_quantity
    from limits
)

select
    as_of_date,
    client_id,
    instrument_id,
    planned_quantity,
    price as price_rub,
    lot_size,
    {{ margin_type('rate_long', 'rate_short') }} as margin_type,
    max_buy_quantity,
    case
        when price is null or free_funds is null then null
        when blocked_quantity > 0 then {{ whole_lots('unblocked_quantity', 'lot_size') }}
        else max_sell_quantity
    end as max_sell_quantity,
    price_date
from unblocked
