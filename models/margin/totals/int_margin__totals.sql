{{ replaced_by_date(
    'as_of_date', indexes=[['as_of_date', 'client_id']],
    keys=['client_id'], same_day=['int_margin__positions', 'client_risk_categories']
) }}

-- "Основные понятия", 1.4, 1.5, 2.2 and 2.3: portfolio value (стоимость портфеля), and the initial, minimum
-- and adjusted margins (начальная, минимальная и скорректированная маржа).

-- What each position adds to its account's figures. A member of a set adds its margin below, with the set.
with positions as (
    select
        as_of_date,
        client_id,
        asset_id = 'RUB' as is_rouble,
        index_id is null as is_lone,
        planned_quantity,
        blocked_quantity,
        counted_value,
        planned_value,
        case when asset_type = 'future' then 0 else {{ position_value('settled_quantity', 'price') }} end
            as settled_value,
        case when asset_type = 'future' then 0 else {{ counted_value('blocked_quantity', 'price', 'rate_long') }} end
            as blocked_value,
        -- Max(R+; R-). Without orders one of the two is zero, so it is their sum.
        long_risk + short_risk as initial_risk,
        min_long_risk + min_short_risk as minimum_risk
    from {{ ref('int_margin__positions') }}
    where as_of_date >= {{ redo_from() }} and category_date >= {{ redo_from() }}
),

sums as (
    select
        as_of_date,
        client_id,
        {{ complete_sum('counted_value') }} as portfolio_value,
        {{ complete_sum('planned_value') }} as total_assets,
        {{ complete_sum('settled_value') }} as settled_assets,
        {{ complete_sum('counted_value', where='not is_rouble and planned_quantity > 0') }} as long_value,
        {{ complete_sum('counted_value', where='not is_rouble and planned_quantity < 0') }} as short_value,
        {{ complete_sum('blocked_value', where='blocked_quantity != 0') }} as blocked_value,
        sum(case when is_rouble then planned_quantity - blocked_quantity end) as unblocked_roubles,
        {{ complete_sum('initial_risk', where='is_lone') }} as lone_initial,
        {{ complete_sum('minimum_risk', where='is_lone') }} as lone_minimum
    from positions
    group by as_of_date, client_id
),

-- What open orders add to the initial margin of those that are in no set.
ordered as (
    select
        as_of_date,
        client_id,
        case
            when adjusted_long_risk >= adjusted_short_risk then adjusted_long_risk - long_risk - short_risk
            when adjusted_long_risk < adjusted_short_risk then adjusted_short_risk - long_risk - short_risk
        end as added_risk
    from {{ ref('int_margin__positions') }}
    where has_orders and index_id is null and as_of_date >= {{ redo_from() }}
),

orders as (
    select as_of_date, client_id, {{ complete_sum('added_risk') }} as added_margin
    from ordered
    group by as_of_date, client_id
),

-- 1.4 and 1.5: within a set, longs and shorts offset each other.
by_set as (
    select
        as_of_date,
        client_id,
        {{ set_margin('index_id', 'long_risk', 'short_risk') }} as initial_margin,
        {{ set_margin('index_id', 'min_long_risk', 'min_short_risk') }} as minimum_margin,
        {{ set_margin('index_id', 'adjusted_long_risk', 'adjusted_short_risk') }} as adjusted_margin
    from {{ ref('int_margin__positions') }}
    where index_id is not null and as_of_date >= {{ redo_from() }}
    group by as_of_date, client_id, index_id
),

sets as (
    select
        as_of_date,
        client_id,
        {{ complete_sum('initial_margin') }} as initial_margin,
        {{ complete_sum('minimum_margin') }} as minimum_margin,
        {{ complete_sum('adjusted_margin') }} as adjusted_margin
    from by_set
    group by as_of_date, client_id
),

totals as (
    select
        sums.*,
        sums.lone_initial + case when sets.client_id is null then 0 else sets.initial_margin end as initial_margin,
        sums.lone_minimum + case when sets.client_id is null then 0 else sets.minimum_margin end as minimum_margin,
        sums.lone_initial
        + case when orders.client_id is null then 0 else orders.added_margin end
        + case when sets.client_id is null then 0 else sets.adjusted_margin end as adjusted_margin
    from sums
    left join orders on sums.as_of_date = orders.as_of_date and sums.client_id = orders.client_id
    left join sets on sums.as_of_date = sets.as_of_date and sums.client_id = sets.client_id
)

-- Under the 2014 rules a snapshot that holds only futures has no positions, and totals of zero.
select
    clients.as_of_date,
    clients.client_id,
    clients.risk_category,
    clients.risk_level,
    case when totals.client_id is null then 0 else totals.portfolio_value end as portfolio_value,
    case when totals.client_id is null then 0 else totals.total_assets end as total_assets,
    case when totals.client_id is null then 0 else totals.settled_assets end as settled_assets,
    case when totals.client_id is null then 0 else totals.long_value end as long_value,
    case when totals.client_id is null then 0 else totals.short_value end as short_value,
    case when totals.client_id is null then 0 else totals.blocked_value end as blocked_value,
    case when totals.client_id is null then 0 else totals.initial_margin end as initial_margin,
    case when totals.client_id is null then 0 else totals.minimum_margin end as minimum_margin,
    case when totals.client_id is null then 0 else totals.adjusted_margin end as adjusted_margin,
    coalesce(totals.unblocked_roubles, 0) as unblocked_roubles
from {{ ref('client_risk_categories') }} as clients
left join totals on clients.as_of_date = totals.as_of_date and clients.client_id = totals.client_id
where clients.as_of_date >= {{ redo_from() }}
