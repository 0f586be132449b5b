{{ kept_as_view('trade_date', keys=['client_id', 'instrument_id'], same_day=['stg_moex__trades']) }}

-- Trades under the id and at the price that they were given. A split or a rename changes no rouble volume,
-- no turnover and no day of trading, so what reads this and not int_moex__trades is not redone by one.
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
inner join {{ ref('int_moex__used_ids') }} as instruments on trades.instrument_id = instruments.instrument_id
where not trades.is_cancelled
