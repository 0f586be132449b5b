{{ replaced_by_date('trade_date', keys=['instrument_id'], same_day=['int_moex__price_units']) }}

-- The part of int_moex__price_units that is joined to every trade, under the trade's own id. It leaves out
-- plain roubles, which keeps that join small, and the day's high and low, which must not redo every lot.
select
    units.trade_date,
    ids.instrument_id,
    units.price_currency,
    units.currency,
    units.is_converted,
    units.price_unit_value,
    units.price_rate_rub,
    units.cbr_rate,
    units.given_unit_rub
from {{ ref('int_moex__price_units') }} as units
inner join {{ ref('int_moex__instruments') }} as instruments on units.instrument_id = instruments.current_id
inner join {{ ref('int_moex__used_ids') }} as ids
    on instruments.instrument_id = ids.instrument_id and units.trade_date >= ids.first_seen_on
where
    (units.is_converted or units.currency != 'RUB' or units.price_unit_value is distinct from 1)
    and units.trade_date >= {{ redo_from() }}
