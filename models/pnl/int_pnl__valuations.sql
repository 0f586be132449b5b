{{ recomputed_whole() }}

with open_sides as (
    {% for direction in ['long', 'short'] %}
        select instrument_id, '{{ direction }}' as direction
        from {{ ref('int_pnl__open_interest') }}
        group by instrument_id
        having sum({{ direction }}_change) > 0
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    open_sides.instrument_id,
    open_sides.direction,
    last_day.last_data_day as valued_on,
    epoch.units_per_share,
    epoch.currency,
    {{ valuation_price('quote', "open_sides.direction = 'long'") }} as valuation_price,
    {{ valuation_source('quote', "open_sides.direction = 'long'") }} as valuation_source,
    {{ price_unit_value('epoch.instrument_type') }} as price_unit_value
from open_sides
cross join {{ ref('int_moex__last_data_day') }} as last_day
{{ join_share_epoch('epoch', 'open_sides.instrument_id', 'last_day.last_data_day') }}
left join {{ ref('int_moex__prices') }} as quote
    on open_sides.instrument_id = quote.instrument_id and last_day.last_data_day = quote.trade_date
{{ join_price_unit('open_sides.instrument_id', 'epoch.instrument_type', 'last_day.last_data_day') }}
