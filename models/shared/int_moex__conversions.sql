{{ replaced_by_date('trade_date', keys=['instrument_id'], same_day=['int_moex__price_units']) }}

-- Apart from int_moex__price_units, so that a day's new high or low does not redo every lot.
select trade_date, instrument_id, price_currency, price_rate_rub, cbr_rate
from {{ ref('int_moex__price_units') }}
where is_converted and trade_date >= {{ redo_from() }}
