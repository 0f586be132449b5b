{{ replaced_by_date(
    'trade_date', indexes=[['trade_date'], ['golden_id']], keys=['golden_id'], same_day=['int_net_volume__events']
) }}

-- A person's day in a product. Net volume (нетто-объём) is what they bought less what they sold.
with events as (
    select
        accounts.golden_id,
        members.product,
        members.lot_size,
        given.trade_date,
        given.order_count,
        given.side,
        case when products.volume_unit = 'rub' then abs(given.value_rub) else given.quantity end as volume,
        case when given.side = 'sell' then -given.quantity else given.quantity end as net_quantity,
        case when given.side = 'sell' then -given.value_rub else given.value_rub end as net_value_rub
    from {{ ref('int_net_volume__events') }} as given
    inner join {{ ref('int_net_volume__instruments') }} as members on given.instrument_id = members.instrument_id
    inner join {{ ref('net_volume_products') }} as products on members.product = products.product
    inner join {{ ref('int_moex__accounts') }} as accounts on given.client_id = accounts.client_id
    where given.trade_date >= {{ redo_from() }}
)

select
    golden_id,
    product,
    trade_date,
    sum(order_count) as order_count,
    coalesce(sum(volume), 0) as volume,
    bool_or(volume is null) as is_volume_missing,
    count(side) > 0 as has_traded,
    sum(net_quantity) as net_volume,
    sum({{ divide('net_quantity', 'lot_size') }}) as net_volume_lots,
    {{ complete_sum('net_value_rub') }} as net_volume_rub
from events
group by golden_id, product, trade_date
