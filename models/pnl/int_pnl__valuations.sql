{{ recomputed_whole(affects_from=no_date()) }}

with sides as (
    select instruments.instrument_id, directions.direction
    from {{ ref('int_moex__instruments') }} as instruments
    cross join (values ('long'), ('short')) as directions (direction)
    where instruments.instrument_id = instruments.current_id and instruments.first_seen_on is not null
)

select
    sides.instrument_id,
    sides.direction,
    last_day.last_data_day as valued_on,
    epoch.units_per_share,
    epoch.currency,
    {{ valuation_price('quote', "sides.direction = 'long'") }} as valuation_price,
    {{ valuation_source('quote', "sides.direction = 'long'") }} as valuation_source,
    {{ price_unit_value('epoch.instrument_type') }} as price_unit_value
from sides
cross join {{ ref('int_moex__last_data_day') }} as last_day
{{ join_share_epoch('epoch', 'sides.instrument_id', 'last_day.last_data_day') }}
left join {{ ref('int_moex__prices') }} as quote
    on sides.instrument_id = quote.instrument_id and last_day.last_data_day = quote.trade_date
{{ join_price_unit('sides.instrument_id', 'epoch.instrument_type', 'last_day.last_data_day') }}
