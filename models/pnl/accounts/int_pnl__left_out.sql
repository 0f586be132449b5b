{{ replaced_by_date(
    'trade_date', indexes=[['trade_date']],
    keys=['client_id', 'instrument_id'], same_day=['int_moex__trades']
) }}

select
    trade_date,
    client_id,
    instrument_id,
    trading_mode,
    sum(case when side = 'buy' then units else -units end) as net_units
from {{ ref('int_moex__trades') }}
where trading_mode not in ('repo', {{ pnl_trading_modes() }}) and trade_date >= {{ redo_from() }}
group by trade_date, client_id, instrument_id, trading_mode
