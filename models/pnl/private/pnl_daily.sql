{{ replaced_by_date(
    'trade_date', indexes=[['client_id'], ['trade_date']],
    keys=['client_id', 'instrument_id'], same_day=['int_pnl__positions', 'fifo_matches']
) }}

-- Its results are sums of the matches, so it is not built while those are damaged.
-- depends_on: {{ ref('fifo_matches') }}

select
    positions.trade_date,
    positions.client_id,
    positions.instrument_id,
    {{ divide('positions.bought_to - positions.sold_to', 'epoch.units_per_share') }} as position_quantity,
    positions.realized_pnl,
    epoch.currency
from {{ ref('int_pnl__positions') }} as positions
{{ join_share_epoch('epoch', 'positions.instrument_id', 'positions.trade_date') }}
where positions.has_entries and positions.trade_date >= {{ redo_from() }}
