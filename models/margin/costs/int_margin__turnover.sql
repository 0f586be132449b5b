{{ replaced_by_date(
    'trade_date', indexes=[['client_id', 'trade_date'], ['trade_date']],
    keys=['client_id'],
    same_day=['int_moex__given_trades', 'int_moex__given_units']
) }}
{{ joined_by_hash() }}

-- "Расходы Клиента", first note: the day's turnover (дневной оборот), which picks the tier of the commission.
with tariffs as (
    {{ tariff_periods() }}
),

-- A session is at most 14 days before its trading day, which lets a daily build use the date index.
trades as (
    select trade_date, client_id, instrument_id, quantity, price, price_currency
    from {{ ref('int_moex__given_trades') }}
    where
        trade_date >= {{ redo_from() }}
        {% call when_resuming() %}and session_date >= {{ redo_from() }} - 14{% endcall %}
        and trading_mode != 'repo'
        and {{ is_security('instrument_type') }}
        and client_id in (select tariffs.client_id from tariffs)
        and (select scope.has_tariffs from {{ ref('int_margin__scope') }} as scope)
    {{ computed_once() }}
),

-- What was paid in roubles is taken as it was paid. Any other price goes through the instrument's currency.
units as (
    select
        given.trade_date,
        given.instrument_id,
        given.price_currency,
        given.is_converted and given.price_currency != 'RUB' as is_converted,
        given.price_rate_rub,
        given.cbr_rate,
        {{ exact('given.price_unit_value * market.rate_rub') }} as unit_value_rub,
        market.currency != 'RUB' and market.rate_date < given.trade_date - {{ count_var('margin_max_age_days', 0) }}
            as is_rate_stale
    from {{ ref('int_moex__given_units') }} as given
    {{ join_fx_rate(
        'market', 'market', "case when given.price_currency = 'RUB' then 'RUB' else given.currency end",
        'given.trade_date'
    ) }}
    where given.trade_date >= {{ redo_from() }}
    {{ computed_once() }}
),

priced as (
    select
        trades.trade_date,
        trades.client_id,
        trades.quantity,
        case when units.is_converted then {{ converted_price('trades.price', 'units') }} else trades.price end as price,
        case when units.trade_date is null then 1 else units.unit_value_rub end as unit_value_rub,
        units.is_rate_stale
    from trades
    left join units
        on
            trades.trade_date = units.trade_date
            and trades.instrument_id = units.instrument_id
            and trades.price_currency = units.price_currency
),

quoted as (
    select *, {{ exact('quantity * price') }} as quoted_value from priced
),

valued as (
    select *, {{ exact('quoted_value * unit_value_rub') }} as value_rub from quoted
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
