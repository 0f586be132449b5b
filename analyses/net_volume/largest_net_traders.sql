{{ analysis_of('net_volume') }}

with ranked as (
    select
        trade_date,
        product,
        client_group,
        golden_id,
        net_volume,
        row_number() over (in_group order by abs(net_volume) desc, golden_id asc) as place,
        sum(net_volume) over in_group as group_net_volume,
        sum(abs(net_volume)) over in_group as group_gross_volume
    from {{ ref('net_volume_clients') }}
    where
        not is_excluded
        and trade_date = {{ latest_day('net_volume_clients', 'trade_date') }}
        and product = {{ parameter('product', 'text', 'product') }}
    window in_group as (partition by product, client_group)
)

select
    trade_date,
    product,
    client_group,
    place,
    golden_id,
    net_volume,
    group_net_volume,
    {{ divide('abs(net_volume)', 'nullif(group_gross_volume, 0)', 4) }} as share_of_absolute
from ranked
where place <= {{ parameter('top', 'integer', '3') }}
order by product, client_group, place
