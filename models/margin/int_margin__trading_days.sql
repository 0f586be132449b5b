{{ replaced_by_date('trade_date', indexes=[['client_id', 'trade_date'], ['trade_date']]) }}

-- The family's one pass over the trades. It serves the KPUR test and the commission.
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
        trades.instrument_type,
        case
            when trades.trading_mode = 'repo' or not {{ is_security('trades.instrument_type') }} then 0
            else {{ exact(exact('trades.quantity * trades.price') ~ ' * units.unit_value_rub') }}
        end as turnover
    from {{ ref('int_moex__trades') }} as trades
    inner join units on trades.trade_date = units.trade_date and trades.instrument_id = units.instrument_id
    where
        trades.trade_date >= {{ redo_from() }}
        and (select scope.has_snapshots or scope.has_tariffs from {{ ref('int_margin__scope') }} as scope)
),

days as (
    select
        trade_date,
        client_id,
        bool_or(instrument_type not in ('fx_pair', 'index')) as is_experience,
        {{ complete_sum('turnover') }} as turnover
    from trades
    group by trade_date, client_id
)

select
    days.trade_date,
    days.client_id,
    days.is_experience,
    days.turnover,
    case when scope.has_tariffs then accounts.tariff_id end as tariff_id,
    tier.commission_rate
from days
inner join {{ ref('int_margin__accounts') }} as accounts on days.client_id = accounts.client_id
cross join {{ ref('int_margin__scope') }} as scope
{{ join_tariff_tier('tier', 'accounts.tariff_id', 'days.trade_date', 'days.turnover') }}
