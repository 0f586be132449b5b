{{ replaced_by_date(
    'trade_date', indexes=[['trade_date', 'instrument_id']],
    keys=['instrument_id'], same_day=['int_moex__price_units']
) }}

with traded as (
    select distinct trade_date, instrument_id, instrument_type, currency, face_value, price_unit_value, cbr_rate
    from {{ ref('int_moex__price_units') }}
    where trade_date >= {{ redo_from() }}
)

select
    traded.trade_date,
    traded.instrument_id,
    traded.instrument_type,
    traded.currency,
    epoch.units_per_share,
    epoch.is_face_indexed,
    traded.face_value,
    traded.price_unit_value,
    traded.cbr_rate,
    cast(traded.price_unit_value * traded.cbr_rate as {{ decimal_type() }}) as price_unit_rub
from traded
{{ join_share_epoch('epoch', 'traded.instrument_id', 'traded.trade_date') }}
