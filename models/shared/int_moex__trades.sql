{{ kept_as_view() }}

-- The gate has made sure that every trade finds its board and its instrument.

select
    trades.trade_date,
    trades.traded_at,
    trades.trade_id,
    trades.client_id,
    epochs.current_id as instrument_id,
    epochs.instrument_type,
    boards.trading_mode,
    trades.side,
    trades.quantity,
    trades.price,
    epochs.units_per_share,
    {{ exact('trades.quantity * epochs.units_per_share') }} as units
from {{ ref('stg_moex__trades') }} as trades
inner join {{ ref('int_moex__boards') }} as boards on trades.board_id = boards.board_id
inner join {{ ref('int_moex__share_epochs') }} as epochs
    on
        trades.instrument_id = epochs.instrument_id
        and {{ nearly_always('trades.trade_date between epochs.valid_from and epochs.valid_to') }}
where not trades.is_cancelled
