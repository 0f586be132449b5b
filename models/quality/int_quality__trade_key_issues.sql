{{ replaced_by_date('found_on', keys=['instrument_id']) }}

-- Apart from the other checks of trades, because two trades of different days may share a key.
-- A renamed instrument's trades are reported under one id, so its ids cannot share a trade number.
with twins as (
    select new_ids.instrument_id as new_id, old_ids.instrument_id as old_id
    from {{ ref('int_moex__instruments') }} as new_ids
    inner join {{ ref('int_moex__instruments') }} as old_ids
        on new_ids.current_id = old_ids.current_id and new_ids.instrument_id != old_ids.instrument_id
),

new_trades as (
    select trades.trade_date, trades.instrument_id, trades.trade_id, trades.side, twins.old_id
    from twins
    inner join {{ ref('stg_moex__trades') }} as trades on twins.new_id = trades.instrument_id
    where
        trades.trade_date >= {{ redo_from() }}
        and not trades.is_cancelled
        -- With no renames, the trades are not read at all.
        and exists (select 1 from twins)
    {{ computed_once() }}
)

select
    new_trades.trade_date as found_on,
    'error' as severity,
    'duplicate_key' as check_name,
    'trades' as input_table,
    {{ row_key(['instrument_id', 'trade_id', 'side'], 'new_trades') }} as row_key,
    'a trade in ' || old_trades.instrument_id || ', the same instrument, has this trade_id and side' as message,
    new_trades.instrument_id
from new_trades
{{ lookup_join(
    ref('stg_moex__trades'), 'old_trades',
    'old_trades.instrument_id = new_trades.old_id and old_trades.trade_id = new_trades.trade_id'
    ~ ' and old_trades.side = new_trades.side'
) }}
where new_trades.trade_date >= old_trades.trade_date and not old_trades.is_cancelled

{{ and_repeated_keys('trades', ['instrument_id']) }}
