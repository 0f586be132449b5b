{{ replaced_by_date('trade_date', indexes=[['client_id'], ['trade_date']]) }}

with events as (
    select trade_date, client_id, instrument_id, bought_to, sold_to, 0 as realized_pnl
    from {{ ref('int_pnl__trades') }}
    where trade_date >= {{ redo_from() }}
    union all
    select closed_on, client_id, instrument_id, 0, 0, realized_pnl
    from {{ ref('fifo_matches') }}
    where closed_on >= {{ redo_from() }}
),

daily as (
    select
        client_id,
        instrument_id,
        trade_date,
        max(bought_to) - max(sold_to) as position_units,
        {{ complete_sum('realized_pnl') }} as realized_pnl
    from events
    group by client_id, instrument_id, trade_date
)

select
    daily.trade_date,
    daily.client_id,
    daily.instrument_id,
    {{ divide('daily.position_units', 'days.units_per_share') }} as position_quantity,
    {{ money('daily.realized_pnl') }} as realized_pnl,
    days.currency
from daily
inner join {{ ref('int_moex__instrument_days') }} as days
    on daily.instrument_id = days.instrument_id and daily.trade_date = days.trade_date
where days.trade_date >= {{ redo_from() }}
