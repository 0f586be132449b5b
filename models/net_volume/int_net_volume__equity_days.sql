{{ replaced_by_date(
    'trade_date', indexes=[['trade_date'], ['golden_id']], keys=['golden_id'], same_day=['int_net_volume__events']
) }}

-- "Принцип разделения клиентов на группы": a day over all equities (по всем инструментам рынка акций).
select
    accounts.golden_id,
    events.trade_date,
    sum(events.order_count) as order_count,
    -- The known part. It can be enough to settle a group, so it is kept beside the flag.
    coalesce(sum(events.value_rub), 0) as volume,
    bool_or(events.value_rub is null) as is_volume_missing
from {{ ref('int_net_volume__events') }} as events
inner join {{ ref('int_moex__accounts') }} as accounts on events.client_id = accounts.client_id
where {{ is_equity('events.instrument_type') }} and events.trade_date >= {{ redo_from() }}
group by accounts.golden_id, events.trade_date
