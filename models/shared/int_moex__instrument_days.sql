{{ replaced_by_date('trade_date', indexes=[['trade_date']]) }}

-- Grouped before the join, which then meets a row for each day and not for each trade.
with as_given as (
    select trade_date, instrument_id
    from {{ ref('stg_moex__trades') }}
    where not is_cancelled and trade_date >= {{ redo_from() }}
    group by trade_date, instrument_id
),

traded as (
    select distinct as_given.trade_date, instruments.current_id as instrument_id
    from as_given
    inner join {{ ref('int_moex__instruments') }} as instruments on as_given.instrument_id = instruments.instrument_id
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
