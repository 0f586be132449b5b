{{ replaced_by_date('found_on', keys=['instrument_id']) }}

-- Apart from the other checks of trades, because two trades of different days may share a key.
-- A renamed instrument's trades are reported under one id, so its ids cannot share a trade number.
with twins as (
    select new_ids.instrument_id as new_id, old_ids.instrument_id as old_id
    from {{ ref('int_moex__instruments') }} as new_ids
    inner join {{ ref('int_moex__instruments') }} as old_ids
        on new_ids.current_id = old_ids.current_id and new_ids.instrument_id != old_ids.instrument_id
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
from twins
{{ lookup_join(
    ref('stg_moex__trades'), 'new_trades',
    'new_trades.instrument_id = twins.new_id and new_trades.trade_date >= ' ~ redo_from()
) }}
{{ lookup_join(
    ref('stg_moex__trades'), 'old_trades',
    'old_trades.instrument_id = twins.old_id and old_trades.trade_id = new_trades.trade_id'
    ~ ' and old_trades.side = new_trades.side'
) }}
where new_trades.trade_date >= old_trades.trade_date and not new_trades.is_cancelled and not old_trades.is_cancelled

{{ and_repeated_keys('trades', ['instrument_id']) }}
