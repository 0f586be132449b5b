-- A published day's three groups, with the persons left out, are all of the product's trades.

with parts as (
    select trade_date, product, 1 as published, net_volume
    from {{ ref('net_volume_daily') }}
    union all
    select trade_date, product, 0, net_volume
    from {{ ref('net_volume_clients') }}
    where is_excluded
    union all
    select
        trades.trade_date,
        members.product,
        0,
        case when trades.side = 'buy' then -trades.quantity else trades.quantity end
    from {{ ref('int_moex__trades') }} as trades
    inner join {{ ref('int_net_volume__instruments') }} as members on trades.instrument_id = members.instrument_id
    where trades.trading_mode in ({{ net_volume_modes() }})
)

select trade_date, product
from parts
where trade_date >= {{ tested_from('net_volume_daily') }}
group by trade_date, product
having sum(published) > 0 and (sum(published) != 3 or sum(net_volume) != 0)
