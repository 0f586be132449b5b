{{ replaced_by_date('trade_date', indexes=[['instrument_id', 'trade_date'], ['trade_date']]) }}

-- depends_on: {{ ref('int_quality__gate') }}

{% set columns = [
    'close_price', 'current_price', 'last_price', 'bid_price', 'ask_price',
    'accrued_interest', 'face_value', 'point_value',
] %}

-- Where an instrument is quoted under two ids on one day, the current id's figure wins.
select
    {% for column in columns %}
        coalesce(
            max(case when renames.current_id is null then prices.{{ column }} end),
            max(prices.{{ column }})
        ) as {{ column }},
    {% endfor %}
    prices.trade_date,
    coalesce(renames.current_id, prices.instrument_id) as instrument_id
from {{ ref('stg_moex__prices') }} as prices
left join {{ ref('int_moex__renames') }} as renames on prices.instrument_id = renames.instrument_id
where prices.trade_date >= {{ redo_from() }}
group by prices.trade_date, coalesce(renames.current_id, prices.instrument_id)
