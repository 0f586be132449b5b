{{ replaced_by_date('trade_date', keys=['instrument_id'], same_day=['int_pnl__trades']) }}

-- Tells which instruments have open lots that need a price, without reading every lot.
select
    trade_date,
    instrument_id,
    sum(case when side = 'buy' then units - closing_units else -closing_units end) as long_change,
    sum(case when side = 'sell' then units - closing_units else -closing_units end) as short_change
from {{ ref('int_pnl__trades') }}
where trade_date >= {{ redo_from() }}
group by trade_date, instrument_id
