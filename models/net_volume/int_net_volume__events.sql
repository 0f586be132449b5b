{{ kept_as_view() }}

with trades as (
    select
        trades.trade_date,
        trades.client_id,
        trades.instrument_id,
        trades.instrument_type,
        0 as order_count,
        trades.side,
        trades.quantity,
        {{ exact('trades.quantity * trades.price') }} * days.price_unit_rub as value_rub
    from {{ ref('int_moex__trades') }} as trades
    inner join {{ ref('int_moex__instrument_days') }} as days
        on trades.trade_date = days.trade_date and trades.instrument_id = days.instrument_id
    where trades.trading_mode in ({{ net_volume_modes() }})
),

orders as (
    select placed.trade_date, placed.client_id, placed.instrument_id, 1 as order_count
    from {{ ref('stg_moex__orders') }} as placed
    inner join {{ ref('int_moex__boards') }} as boards on placed.board_id = boards.board_id
    where boards.trading_mode in ({{ net_volume_modes() }})
    union all
    select totals.trade_date, totals.client_id, totals.instrument_id, cast(totals.order_count as integer)
    from {{ ref('stg_moex__order_counts') }} as totals
    where totals.order_count > 0 and 'anonymous' in ({{ net_volume_modes() }})
)

select trade_date, client_id, instrument_id, instrument_type, order_count, side, quantity, value_rub
from trades
union all
select
    orders.trade_date,
    orders.client_id,
    instruments.current_id,
    instruments.instrument_type,
    orders.order_count,
    null,
    0,
    0
from orders
inner join {{ ref('int_moex__instruments') }} as instruments on orders.instrument_id = instruments.instrument_id
