{{ replaced_by_date('trade_date', keys=['instrument_id'], same_day=['int_moex__price_units']) }}

-- Most prices are plain roubles. Leaving those out keeps the join with the trades small.
select units.trade_date, ids.instrument_id, units.price_currency, units.given_unit_rub
from {{ ref('int_moex__price_units') }} as units
inner join {{ ref('int_moex__instruments') }} as instruments on units.instrument_id = instruments.current_id
inner join {{ ref('int_net_volume__ids') }} as ids
    on instruments.instrument_id = ids.instrument_id and units.trade_date >= ids.first_seen_on
where units.given_unit_rub is distinct from 1 and units.trade_date >= {{ redo_from() }}
