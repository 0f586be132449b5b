{{ replaced_by_date('trade_date', same_day=['int_net_volume__windows']) }}

-- "Пример расчета нетто-объема по группам": a group's net volume is the sum of its persons'.
select
    trade_date,
    product,
    client_group,
    window_days,
    cast(count(*) as integer) as client_count,
    sum(net_volume) as net_volume,
    sum(net_volume_lots) as net_volume_lots,
    {{ complete_sum('net_volume_rub') }} as net_volume_rub
from {{ ref('int_net_volume__windows') }}
where not is_excluded and trade_date >= {{ redo_from() }}
group by trade_date, product, client_group, window_days
