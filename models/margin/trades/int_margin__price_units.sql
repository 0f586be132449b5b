{{ replaced_by_date('trade_date', keys=['instrument_id'], same_day=['int_moex__price_units']) }}

-- Most prices are plain roubles. Leaving those out keeps the join with the trades small.
-- What was paid in roubles is taken as it was paid, whatever the instrument's currency.
select
    units.trade_date,
    ids.instrument_id,
    units.price_currency,
    units.is_converted and units.price_currency != 'RUB' as is_converted,
    units.price_rate_rub,
    units.cbr_rate,
    {{ exact('units.price_unit_value * market.rate_rub') }} as unit_value_rub,
    market.currency != 'RUB' and market.rate_date < units.trade_date - {{ count_var('margin_max_age_days', 0) }}
        as is_rate_stale
from {{ ref('int_moex__price_units') }} as units
inner join {{ ref('int_moex__instruments') }} as instruments on units.instrument_id = instruments.current_id
inner join {{ ref('int_margin__ids') }} as ids
    on instruments.instrument_id = ids.instrument_id and units.trade_date >= ids.first_seen_on
{{ join_fx_rate(
    'market', 'market', "case when units.price_currency = 'RUB' then 'RUB' else units.currency end", 'units.trade_date'
) }}
where
    {{ is_security('units.instrument_type') }}
    and (units.is_converted or units.currency != 'RUB' or units.price_unit_value is distinct from 1)
    and units.trade_date >= {{ redo_from() }}
