{{ replaced_by_date(
    'trade_date', indexes=[['instrument_id', 'trade_date'], ['trade_date']],
    keys=['instrument_id'], same_day=['int_moex__instrument_days']
) }}

with event_days as (
    select trade_date, instrument_id from {{ ref('int_pnl__transfers') }} where trade_date >= {{ redo_from() }}
    union
    select event_date, instrument_id from {{ ref('int_moex__corporate_actions') }}
    union
    select event_date, new_instrument_id from {{ ref('int_moex__corporate_actions') }} where action = 'conversion'
),

traded_days as (
    select
        trade_date, instrument_id, instrument_type, currency, units_per_share, is_face_indexed, price_unit_value,
        cbr_rate
    from {{ ref('int_moex__instrument_days') }}
    where trade_date >= {{ redo_from() }}
),

days_without_trades as (
    select trade_date, instrument_id from event_days where trade_date >= {{ redo_from() }}
    except
    select trade_date, instrument_id from traded_days
)

select * from traded_days
union all
select
    days.trade_date,
    days.instrument_id,
    epoch.instrument_type,
    epoch.currency,
    epoch.units_per_share,
    epoch.is_face_indexed,
    {{ price_unit_value('epoch.instrument_type') }},
    cbr.rate_rub
from days_without_trades as days
{{ join_share_epoch('epoch', 'days.instrument_id', 'days.trade_date') }}
{{ join_price_unit('days.instrument_id', 'epoch.instrument_type', 'days.trade_date') }}
{{ join_fx_rate('cbr', 'cbr', 'epoch.currency', 'days.trade_date') }}
