{{ replaced_by_date('trade_date', indexes=[['trade_date', 'product'], ['golden_id']]) }}

{% set exclusion_base = choice_var('net_volume_exclusion_base', ['window_days', 'active_days']) %}

-- An average is compared with its limit as a total, so no division can tip a client over.
select
    windows.trade_date,
    windows.product,
    windows.golden_id,
    case
        when windows.order_count > products.orders_limit * windows.active_days then 'BASE_H'
        when windows.volume > products.volume_limit * windows.active_days then 'BASE_I'
        when not windows.is_volume_missing then 'BASE_R'
    end as client_group,
    {{ divide('windows.order_count', 'nullif(windows.active_days, 0)') }} as avg_orders,
    case
        when windows.is_volume_missing then null
        when products.volume_unit = 'rub' then {{ divide('windows.volume', 'nullif(windows.active_days, 0)', 2) }}
        else {{ divide('windows.volume', 'nullif(windows.active_days, 0)') }}
    end as avg_volume,
    cast(windows.active_days as integer) as active_days,
    cast(windows.positive_days as integer) as positive_days,
    windows.window_days,
    coalesce(
        windows.active_days * 2 > {{ count_var('net_volume_window_days') }}
        and (
            windows.positive_days > products.exclude_above * windows.{{ exclusion_base }}
            or windows.positive_days < products.exclude_below * windows.{{ exclusion_base }}
        ),
        false
    ) as is_excluded,
    windows.net_volume,
    windows.net_volume_lots,
    {{ money('windows.net_volume_rub') }} as net_volume_rub
from {{ ref('int_net_volume__windows') }} as windows
inner join {{ ref('net_volume_products') }} as products on windows.product = products.product
where windows.trade_date >= {{ redo_from() }}
