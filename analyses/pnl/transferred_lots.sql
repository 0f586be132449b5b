{{ analysis_of('pnl') }}

-- A lot leaves at its cost, which is the close_price of its match. Transfers of one day come in by the
-- order of their ids, so the numbers are padded and the oldest lot stays the first.
with taken as (
    select
        matches.*,
        row_number() over (
            order by matches.opened_on, lots.day_step, lots.traded_at nulls last, lots.trade_id
        ) as lot_number
    from {{ ref('int_pnl__transfers') }} as transfers
    inner join {{ ref('fifo_matches') }} as matches
        on
            transfers.client_id = matches.client_id
            and transfers.instrument_id = matches.instrument_id
            and transfers.transfer_id = matches.close_event_id
            and matches.close_event = 'transfer_out'
    inner join {{ ref('int_pnl__trades') }} as lots
        on
            matches.client_id = lots.client_id
            and matches.instrument_id = lots.instrument_id
            and matches.open_trade_id = lots.trade_id
            and lots.side = 'buy'
    where transfers.transfer_id = {{ parameter('transfer_id', 'text') }}
)

select
    close_event_id || '-' || to_char(lot_number, 'FM0000000') as transfer_id,
    closed_on as transfer_date,
    {{ parameter('to_client_id', 'text') }} as client_id,
    instrument_id,
    quantity,
    close_price as price
from taken
order by lot_number
