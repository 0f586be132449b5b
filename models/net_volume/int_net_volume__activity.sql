{{ replaced_by_date('trade_date', indexes=[['trade_date']]) }}

{% set modes = choices_var(
    'net_volume_trading_modes', ['anonymous', 'odd_lot', 'negotiated', 'repo', 'placement', 'other']
) %}

with trades as (
    select
        trades.trade_date,
        trades.client_id,
        trades.instrument_id,
        trades.quantity,
        case when trades.side = 'buy' then 1 else -1 end as direction,
        {{ exact(exact('trades.quantity * trades.price') ~ ' * days.price_unit_value') }} * days.cbr_rate
            as value_rub
    from {{ ref('int_moex__trades') }} as trades
    inner join {{ ref('int_moex__instrument_days') }} as days
        on trades.trade_date = days.trade_date and trades.instrument_id = days.instrument_id
    where
        trades.trading_mode in ({{ quoted_list(modes) }})
        and trades.trade_date >= {{ redo_from() }}
        and days.trade_date >= {{ redo_from() }}
),

orders as (
    select placed.trade_date, placed.client_id, placed.instrument_id, 1 as order_count
    from {{ ref('stg_moex__orders') }} as placed
    inner join {{ ref('int_moex__boards') }} as boards on placed.board_id = boards.board_id
    where boards.trading_mode in ({{ quoted_list(modes) }})
    union all
    select trade_date, client_id, instrument_id, order_count
    from {{ ref('stg_moex__order_counts') }}
    where order_count > 0 and 'anonymous' in ({{ quoted_list(modes) }})
),

events as (
    select trade_date, client_id, instrument_id, 0 as order_count, quantity, direction, value_rub
    from trades
    union all
    select trade_date, client_id, instrument_id, order_count, 0, 0, 0
    from orders
    where trade_date >= {{ redo_from() }}
)

select
    events.trade_date,
    scopes.scope,
    accounts.golden_id,
    cast(sum(events.order_count) as bigint) as order_count,
    sum(events.quantity) as volume_contracts,
    -- The known part. It can be enough to settle a group, so it is kept beside the flag.
    coalesce(sum(abs(events.value_rub)), 0) as volume_rub,
    count(events.value_rub) < count(*) as is_value_missing,
    sum(case when scopes.scope != 'equities' then events.direction * events.quantity end) as net_volume,
    sum(
        case
            when scopes.scope != 'equities'
                then {{ divide('events.direction * events.quantity', 'scopes.lot_size') }}
        end
    ) as net_volume_lots,
    sum(case when scopes.scope != 'equities' then events.direction * events.value_rub end) as net_volume_rub
from events
inner join {{ ref('int_net_volume__scopes') }} as scopes on events.instrument_id = scopes.instrument_id
inner join {{ ref('int_moex__accounts') }} as accounts on events.client_id = accounts.client_id
group by events.trade_date, scopes.scope, accounts.golden_id
