{{ kept_as_view('trade_date', keys=['client_id', 'instrument_id'], same_day=['stg_moex__trades']) }}
{{ config(meta={'session_column': 'session_date'}) }}

-- Trades as given, and not through int_moex__trades: a split or a rename changes neither an account's
-- turnover nor the days on which it traded, so it should redo neither.
select
    dates.trade_date,
    trades.trade_date as session_date,
    trades.trade_id,
    trades.side,
    trades.client_id,
    trades.instrument_id,
    instruments.instrument_type,
    boards.trading_mode,
    trades.quantity,
    trades.price,
    {{ price_currency('trades', 'boards', 'instruments') }} as price_currency
from {{ ref('stg_moex__trades') }} as trades
inner join {{ ref('int_moex__dates') }} as dates on trades.trade_date = dates.calendar_date
inner join {{ ref('int_moex__boards') }} as boards on trades.board_id = boards.board_id
inner join {{ ref('int_margin__ids') }} as instruments on trades.instrument_id = instruments.instrument_id
where not trades.is_cancelled
