{{ replaced_by_date('trade_date', indexes=[['trade_date']]) }}

with traded as (
    select trade_date, instrument_id
    from {{ ref('int_moex__trades') }}
    where trade_date >= {{ redo_from() }}
    group by trade_date, instrument_id
)

select
    traded.trade_date,
    traded.instrument_id,
    epoch.instrument_type,
    epoch.currency,
    epoch.units_per_share,
    {{ price_unit_value('epoch.instrument_type') }} as price_unit_value,
    cbr.rate_rub as cbr_rate,
    {{ exact(price_unit_value('epoch.instrument_type') ~ ' * cbr.rate_rub') }} as price_unit_rub
from traded
{{ join_share_epoch('epoch', 'traded.instrument_id', 'traded.trade_date') }}
{{ join_price_unit('traded.instrument_id', 'epoch.instrument_type', 'traded.trade_date') }}
{{ join_fx_rate('cbr', 'cbr', 'epoch.currency', 'traded.trade_date') }}
