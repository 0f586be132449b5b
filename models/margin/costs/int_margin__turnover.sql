{{ replaced_by_date(
    'trade_date', indexes=[['client_id', 'trade_date'], ['trade_date']],
    keys=['client_id'],
    same_day=['int_moex__trades', 'int_moex__instrument_days']
) }}
{{ joined_by_hash() }}

with tariffs as (
    {{ tariff_periods() }}
),

units as (
    select
        days.trade_date,
        days.instrument_id,
        {{ exact('days.price_unit_value * market.rate_rub') }} as unit_value_rub,
        days.currency != 'RUB' and market.rate_date < days.trade_date - {{ count_var('margin_max_age_days', 0) }}
            as is_rate_stale
    from {{ ref('int_moex__instrument_days') }} as days
    {{ join_fx_rate('market', 'market', 'days.currency', 'days.trade_date') }}
    where days.trade_date >= {{ redo_from() }}
),

-- A session is at most 14 days before its trading day, which lets a daily build use the date index.
-- The price is in the instrument's currency, whichever currency the trade was in.
trades as (
    select
        trade_date,
        client_id,
        instrument_id,
        {{ exact('quantity * price') }} as quoted_value
    from {{ ref('int_moex__trades') }}
    where
        trade_date >= {{ redo_from() }}
        {% call when_resuming() %}and session_date >= {{ redo_from() }} - 14{% endcall %}
        and trading_mode != 'repo'
        and {{ is_security('instrument_type') }}
        and client_id in (select tariffs.client_id from tariffs)
        and (select scope.has_tariffs from {{ ref('int_margin__scope') }} as scope)
    {{ computed_once() }}
),

valued as (
    select
        trades.trade_date,
        trades.client_id,
        units.is_rate_stale,
        {{ exact('trades.quoted_value * units.unit_value_rub') }} as value_rub
    from trades
    inner join units on trades.trade_date = units.trade_date and trades.instrument_id = units.instrument_id
),

days as (
    select
        trade_date,
        client_id,
        {{ complete_sum('value_rub') }} as turnover,
        bool_or(is_rate_stale) as is_rate_stale
    from valued
    group by trade_date, client_id
)

select
    days.trade_date,
    days.client_id,
    tariffs.tariff_id,
    days.turnover,
    tier.commission_rate,
    case when days.is_rate_stale then 'stale_fx_rate' end as doubts
from days
inner join tariffs
    on
        days.client_id = tariffs.client_id
        and {{ is_within('days.trade_date', 'tariffs.effective_date', 'tariffs.replaced_on') }}
{{ join_tariff_tier('tier', 'tariffs.tariff_id', 'days.trade_date', 'days.turnover') }}
