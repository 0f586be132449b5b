{{ replaced_by_date('trade_date', indexes=[['trade_date']]) }}

with units as (
    select
        days.trade_date,
        days.instrument_id,
        {{ exact('days.price_unit_value * market.rate_rub') }} as unit_value_rub
    from {{ ref('int_moex__instrument_days') }} as days
    {{ join_fx_rate('market', 'market', 'days.currency', 'days.trade_date') }}
    where days.trade_date >= {{ redo_from() }}
),

trades as (
    select
        trades.trade_date,
        trades.client_id,
        accounts.tariff_id,
        {{ exact(exact('trades.quantity * trades.price') ~ ' * units.unit_value_rub') }} as turnover
    from {{ ref('int_moex__trades') }} as trades
    inner join {{ ref('int_margin__accounts') }} as accounts on trades.client_id = accounts.client_id
    inner join units on trades.trade_date = units.trade_date and trades.instrument_id = units.instrument_id
    where
        trades.trade_date >= {{ redo_from() }}
        and trades.trading_mode != 'repo'
        and {{ is_security('trades.instrument_type') }}
        and accounts.tariff_id is not null
        and (select scope.has_tariffs from {{ ref('int_margin__scope') }} as scope)
),

days as (
    select trade_date, client_id, tariff_id, {{ complete_sum('turnover') }} as turnover
    from trades
    group by trade_date, client_id, tariff_id
)

select days.trade_date, days.client_id, days.tariff_id, days.turnover, tier.commission_rate
from days
{{ join_tariff_tier('tier', 'days.tariff_id', 'days.trade_date', 'days.turnover') }}
