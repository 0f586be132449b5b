{{ kept_as_view(
    'trade_date',
    keys=['client_id', 'instrument_id'],
    same_day=['int_moex__given_trades', 'int_moex__given_units', 'stg_moex__orders', 'stg_moex__order_counts']
) }}

-- What the methodology counts: orders (поданные заявки), and trades with their volume (объём сделок).
with trades as (
    select
        trades.trade_date,
        trades.client_id,
        trades.instrument_id,
        trades.instrument_type,
        0 as order_count,
        trades.side,
        trades.quantity,
        cast(trades.quantity * trades.price as {{ decimal_type() }})
        * case when units.trade_date is null then 1 else units.given_unit_rub end as value_rub
    from {{ ref('int_moex__given_trades') }} as trades
    left join {{ ref('int_moex__given_units') }} as units
        on
            trades.trade_date = units.trade_date
            and trades.instrument_id = units.instrument_id
            and trades.price_currency = units.price_currency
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
    dates.trade_date,
    orders.client_id,
    orders.instrument_id,
    instruments.instrument_type,
    orders.order_count,
    null,
    0,
    0
from orders
inner join {{ ref('int_moex__dates') }} as dates on orders.trade_date = dates.calendar_date
inner join {{ ref('int_moex__used_ids') }} as instruments on orders.instrument_id = instruments.instrument_id
