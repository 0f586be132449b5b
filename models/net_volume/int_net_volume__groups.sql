{{ replaced_by_date('trade_date') }}

-- Roubles come from the windows, where they are not yet rounded.
select
    clients.trade_date,
    clients.product,
    clients.client_group,
    clients.window_days,
    cast(count(*) as integer) as client_count,
    sum(clients.net_volume) as net_volume,
    sum(clients.net_volume_lots) as net_volume_lots,
    {{ complete_sum('windows.net_volume_rub') }} as net_volume_rub
from {{ ref('net_volume_clients') }} as clients
inner join {{ ref('int_net_volume__windows') }} as windows
    on
        clients.trade_date = windows.trade_date
        and clients.product = windows.product
        and clients.golden_id = windows.golden_id
where
    not clients.is_excluded
    and clients.trade_date >= {{ redo_from() }}
    and windows.trade_date >= {{ redo_from() }}
group by clients.trade_date, clients.product, clients.client_group, clients.window_days
