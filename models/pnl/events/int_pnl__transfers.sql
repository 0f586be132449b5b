{{ replaced_by_date(
    'trade_date', indexes=[['client_id', 'instrument_id'], ['trade_date']],
    keys=['client_id', 'instrument_id']
) }}

select
    dates.trade_date,
    transfers.client_id,
    epoch.current_id as instrument_id,
    transfers.transfer_id,
    case
        when transfers.quantity > 0 then 'transfer_in'
        when transfers.price is not null then 'opening_short'
        else 'transfer_out'
    end as event,
    case when transfers.quantity > 0 then 'buy' else 'sell' end as side,
    {{ exact('abs(transfers.quantity) * epoch.units_per_share') }} as units,
    epoch.units_per_share,
    transfers.price
from {{ ref('stg_moex__transfers') }} as transfers
inner join {{ ref('int_moex__dates') }} as dates on transfers.transfer_date = dates.calendar_date
{{ join_share_epoch('epoch', 'transfers.instrument_id', 'dates.trade_date') }}
where dates.trade_date >= {{ redo_from() }}
