{{ replaced_by_date('found_on') }}

{% set known_client = must_be_known('unknown_client', 'client_id', 'accounts.client_id', 'clients') %}
{% set known_instrument = must_be_known(
    'unknown_instrument', 'instrument_id', 'instruments.instrument_id', 'instruments'
) %}
{% set known_board = must_be_known('unknown_board', 'board_id', 'boards.trading_mode', 'boards or the built-in list') %}
{% set trading_day = must_be_known('non_trading_day', 'trade_date', 'calendar.trade_date', 'trading_days') %}

{% set joins %}
    left join {{ ref('int_moex__accounts') }} as accounts on input.client_id = accounts.client_id
    left join {{ ref('int_moex__instruments') }} as instruments on input.instrument_id = instruments.instrument_id
    left join {{ ref('int_moex__dates') }} as calendar on input.trade_date = calendar.calendar_date and calendar.day_kind != 'closed'
{% endset %}

-- A future's price can fall below zero.
{% call failed_checks('trades', where='not input.is_cancelled', checks=[
    known_client, known_instrument, known_board, trading_day,
    must_be_positive('quantity'),
    must_be('non_positive_price', 'price', "> 0 or instruments.instrument_type = 'future'", 'above zero'),
]) %}
{{ joins }}
left join {{ ref('int_moex__boards') }} as boards on input.board_id = boards.board_id
{% endcall %}

union all

{% call failed_checks('orders', [
    known_client, known_instrument, known_board, trading_day, must_be_positive('quantity'),
]) %}
{{ joins }}
left join {{ ref('int_moex__boards') }} as boards on input.board_id = boards.board_id
{% endcall %}

union all

{% call failed_checks('order_counts', [
    known_client, known_instrument, trading_day,
    must_be('negative_order_count', 'order_count', '>= 0', 'zero or more'),
]) %}
{{ joins }}
{% endcall %}

union all

-- A renamed instrument's trades are reported under one id, so its ids cannot share a trade number.
select
    greatest(new_trades.trade_date, old_trades.trade_date),
    'error',
    'duplicate_key',
    'trades',
    {{ row_key(['instrument_id', 'trade_id', 'side'], 'new_trades') }},
    'a trade in ' || old_trades.instrument_id || ', the same instrument, has this trade_id and side'
from {{ ref('int_moex__instruments') }} as new_ids
inner join {{ ref('int_moex__instruments') }} as old_ids
    on new_ids.current_id = old_ids.current_id and new_ids.instrument_id != old_ids.instrument_id
inner join {{ ref('stg_moex__trades') }} as new_trades
    on new_ids.instrument_id = new_trades.instrument_id
inner join {{ ref('stg_moex__trades') }} as old_trades
    on
        old_ids.instrument_id = old_trades.instrument_id
        and new_trades.trade_id = old_trades.trade_id
        and new_trades.side = old_trades.side
        and new_trades.trade_date >= old_trades.trade_date
where
    new_trades.trade_date >= {{ redo_from() }}
    and not new_trades.is_cancelled
    and not old_trades.is_cancelled
