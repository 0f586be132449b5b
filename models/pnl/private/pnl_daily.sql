{{ replaced_by_date(
    'trade_date', indexes=[['client_id'], ['trade_date']],
    keys=['client_id', 'instrument_id'], same_day=['int_pnl__trades', 'fifo_matches']
) }}

with realized as (
    select client_id, instrument_id, closed_on, {{ complete_sum('realized_pnl') }} as realized_pnl
    from {{ ref('fifo_matches') }}
    where closed_on >= {{ redo_from() }}
    group by client_id, instrument_id, closed_on
)

select
    day_ends.trade_date,
    day_ends.client_id,
    day_ends.instrument_id,
    {{ divide('day_ends.bought_to - day_ends.sold_to', 'day_ends.units_per_share') }} as position_quantity,
    case when realized.closed_on is null then 0.00 else {{ money('realized.realized_pnl') }} end as realized_pnl,
    epoch.currency
from {{ ref('int_pnl__trades') }} as day_ends
{{ join_share_epoch('epoch', 'day_ends.instrument_id', 'day_ends.trade_date') }}
left join realized
    on
        day_ends.client_id = realized.client_id
        and day_ends.instrument_id = realized.instrument_id
        and day_ends.trade_date = realized.closed_on
where day_ends.is_day_end and day_ends.trade_date >= {{ redo_from() }}
