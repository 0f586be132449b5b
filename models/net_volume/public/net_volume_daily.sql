{{ replaced_by_date('trade_date', indexes=[['product', 'trade_date']], same_day=['int_net_volume__groups']) }}
{{ restated(key=['trade_date', 'product', 'client_group'], built='data_days') }}

-- The text's last sentence: net volume is withheld (не публикуется) if a group has under 20 clients.
with client_groups as (
    select
        *,
        count(client_group) over product_day as group_count,
        count(*) over product_day as row_count,
        min(client_count) over product_day as smallest_group
    from {{ ref('int_net_volume__groups') }}
    where
        trade_date >= {{ redo_from() }}
        -- Until Monday's own data is in, its weekend sessions are only a part of the day.
        and trade_date in (
            select calendar.trade_date from {{ ref('int_moex__calendar') }} as calendar where calendar.has_data
        )
    window product_day as (partition by trade_date, product)
)

-- The whole day is withheld: with two groups published, the third could be worked out. A client
-- whose group is unknown makes a fourth row, and withholds the day too.
select
    trade_date,
    product,
    client_group,
    net_volume,
    net_volume_lots,
    {{ money('net_volume_rub') }} as net_volume_rub,
    client_count,
    window_days
from client_groups
where
    group_count = 3
    and row_count = 3
    and smallest_group >= {{ count_var('net_volume_min_clients', at_least=0) }}
