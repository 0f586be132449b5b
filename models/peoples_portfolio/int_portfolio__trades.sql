{{ kept_as_view('trade_date', keys=['client_id', 'instrument_id', 'given_id'], same_day=['int_moex__trades']) }}

-- "Определение" and "Порядок расчета": resident individuals' (физлица-резиденты) trades in equities (долевые
-- ценные бумаги), on the secondary market (вторичный рынок) and without repo.
select
    accounts.golden_id,
    trades.client_id,
    trades.instrument_id,
    trades.given_id,
    trades.trade_date,
    case when trades.side = 'buy' then trades.units else -trades.units end as net_units
from {{ ref('int_moex__trades') }} as trades
inner join {{ ref('int_moex__accounts') }} as accounts on trades.client_id = accounts.client_id
where
    accounts.client_type = 'individual'
    and accounts.is_resident
    and {{ is_equity('trades.instrument_type') }}
    and trades.trading_mode not in ('repo', 'placement')
    and trades.trade_date >= {{ date_var('peoples_portfolio_start_date') }}
