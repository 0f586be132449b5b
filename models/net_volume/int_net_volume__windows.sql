{{ replaced_by_date('trade_date', indexes=[['trade_date']]) }}

{% set window_days = count_var('net_volume_window_days') %}
{% set days_back = 0 if flag_var('net_volume_window_includes_day') else 1 %}
{% set volume_scope = choice_var('net_volume_equity_volume_scope', ['equities', 'product']) %}

-- Which scope gives each product its orders and active days, and which its volume.
with products as (
    select
        product,
        volume_unit,
        case when activity_scope = 'equities' then 'equities' else product end as orders_scope,
        case
            when activity_scope = 'equities' and '{{ volume_scope }}' = 'equities' then 'equities'
            else product
        end as volume_scope
    from {{ ref('net_volume_products') }}
),

product_scopes as (
    select product as scope, * from products
    union
    select orders_scope as scope, * from products
),

daily as (
    select
        activity.trade_date,
        calendar.day_number,
        product_scopes.product,
        activity.golden_id,
        activity.net_volume,
        activity.net_volume_lots,
        case when not activity.is_value_missing then activity.net_volume_rub end as net_volume_rub,
        activity.scope = product_scopes.product and activity.volume_contracts > 0 as has_traded,
        case when activity.scope = product_scopes.orders_scope then activity.order_count end as order_count,
        case
            when activity.scope != product_scopes.volume_scope then null
            when product_scopes.volume_unit = 'rub' then activity.volume_rub
            else activity.volume_contracts
        end as volume,
        activity.is_value_missing
        and activity.scope = product_scopes.volume_scope
        and product_scopes.volume_unit = 'rub' as is_volume_missing
    from {{ ref('int_net_volume__activity') }} as activity
    inner join product_scopes on activity.scope = product_scopes.scope
    inner join {{ ref('int_moex__calendar') }} as calendar on activity.trade_date = calendar.trade_date
    {% call when_resuming() %}
    where
        activity.trade_date >= (
            select min(trade_date) from (
                select trade_date from {{ ref('int_moex__calendar') }} where trade_date < {{ redo_from() }}
                union all
                select {{ redo_from() }}
                order by trade_date desc limit {{ window_days + 1 }}
            ) as first_window
        )
        and (product_scopes.product, activity.golden_id) in (
            select scope, golden_id from {{ ref('int_net_volume__activity') }}
            where trade_date >= {{ redo_from() }}
        )
    {% endcall %}
),

windows as (
    select
        trade_date,
        product,
        golden_id,
        has_traded,
        net_volume,
        net_volume_lots,
        net_volume_rub,
        least(day_number - {{ days_back }}, {{ window_days }}) as window_days,
        count(order_count) over recent as active_days,
        count(case when net_volume > 0 then 1 end) over recent as positive_days,
        sum(order_count) over recent as order_count,
        sum(volume) over recent as volume,
        count(case when is_volume_missing then 1 end) over recent as unvalued_days
    from daily
    window recent as (
        partition by golden_id, product
        order by day_number
        range between {{ window_days - 1 + days_back }} preceding and {{ days_back }} preceding
    )
)

select
    trade_date,
    product,
    golden_id,
    net_volume,
    net_volume_lots,
    net_volume_rub,
    window_days,
    active_days,
    positive_days,
    coalesce(order_count, 0) as order_count,
    coalesce(volume, 0) as volume,
    unvalued_days > 0 as is_volume_missing
from windows
where has_traded
