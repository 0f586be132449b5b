{{ recomputed_whole() }}

with positions as (
    select * from {{ ref('int_pnl__review_positions') }}
),

open_sides as (
    {% for direction in ['long', 'short'] %}
        select instrument_id, '{{ direction }}' as direction
        from {{ ref('int_pnl__open_interest') }}
        group by instrument_id
        having sum({{ direction }}_change) > 0
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    'missing_price_unit_value' as check_name,
    'prices' as input_table,
    {{ row_key(['instrument_id'], 'days') }} as row_key,
    'Results from ' || {{ as_text('min(days.trade_date)') }} || ' to ' || {{ as_text('max(days.trade_date)') }}
    || ' are null: no face_value or point_value is known by then' as message
from {{ ref('int_moex__instrument_days') }} as days
where days.price_unit_value is null
group by days.instrument_id

union all

select
    case when valued.valuation_price is null then 'missing_price' else 'missing_price_unit_value' end,
    'prices',
    {{ row_key(['valued_on', 'instrument_id'], 'valued') }},
    'Open ' || valued.direction || ' lots have no unrealised result: no '
    || case when valued.valuation_price is null then 'price on that day' else 'face_value or point_value' end
from {{ ref('int_pnl__valuations') }} as valued
inner join open_sides on valued.instrument_id = open_sides.instrument_id and valued.direction = open_sides.direction
where valued.valuation_price is null or valued.price_unit_value is null

union all

select
    case when valuation_price is null then 'missing_price' else 'missing_price_unit_value' end,
    'prices',
    {{ row_key(['review_id', 'instrument_id'], 'positions') }},
    'The review has no unrealised or total result: no '
    || case when valuation_price is null then 'price' else 'face_value or point_value' end
    || ' on ' || coalesce({{ as_text('valued_on') }}, 'any trading day before report_date')
from positions
where bought_units != sold_units and (valuation_price is null or price_unit_value is null)

union all

select
    'missing_candle',
    'candles',
    {{ row_key(['review_id', 'instrument_id'], 'positions') }},
    'No candle with the price is within 30 minutes of destabilised_at, so daily prices are used'
from positions
where is_candle_missing

union all

select
    'empty_review',
    'reviews',
    {{ row_key(['review_id'], 'reviews') }},
    'The review has no rows: ' || reviews.agent_type || ' ' || reviews.agent_id
    || ' has no anonymous trade in ' || coalesce(reviews.instrument_id, 'any instrument') || ' in the period'
from {{ ref('int_pnl__reviews') }} as reviews
where not exists (select 1 from positions where positions.review_id = reviews.review_id)
