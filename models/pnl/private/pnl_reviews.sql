{{ replaced_by_date('settled_on', indexes=[['review_id']], keys=['review_id', 'instrument_id']) }}
{{ restated(key=['review_id', 'instrument_id'], built='review_id') }}

-- The text's three results (прибыль или убыток): R for a position that is closed in the period (закрытая),
-- CU for one that is partly closed (частично закрытая), and EU for one that is not (не закрытая).
with lots as (
    select
        review_id,
        instrument_id,
        case when lot_type = 'match' then pnl else 0 end as realized_pnl,
        case when lot_type = 'open' then pnl else 0 end as unrealized_pnl
    from {{ ref('pnl_review_lots') }}
    where settled_on >= {{ redo_from() }}
),

results as (
    select
        review_id,
        instrument_id,
        {{ complete_sum('realized_pnl') }} as realized_pnl,
        {{ complete_sum('unrealized_pnl') }} as unrealized_pnl
    from lots
    group by review_id, instrument_id
)

select
    positions.review_id,
    positions.instrument_id,
    reviews.agent_type,
    reviews.agent_id,
    reviews.period_start,
    reviews.period_end,
    reviews.report_date,
    case
        when positions.bought_units = positions.sold_units then 'R'
        when positions.bought_units = 0 or positions.sold_units = 0 then 'EU'
        else 'CU'
    end as formula,
    {{ divide('positions.bought_units', 'positions.units_per_share') }} as bought_quantity,
    {{ divide('positions.sold_units', 'positions.units_per_share') }} as sold_quantity,
    {{ divide('positions.bought_units - positions.sold_units', 'positions.units_per_share') }} as open_quantity,
    positions.valued_on,
    {{ restated_price('positions.valuation_price', 'positions.valued_units_per_share', 'positions.units_per_share') }}
        as valuation_price,
    positions.valuation_source,
    {{ money('results.realized_pnl') }} as realized_pnl,
    {{ money('results.unrealized_pnl') }} as unrealized_pnl,
    {{ money('results.realized_pnl + results.unrealized_pnl') }} as total_pnl,
    -- The text prints its formulas as buys minus sells, in which a profit is negative.
    {{ money('-(results.realized_pnl + results.unrealized_pnl)') }} as methodology_pnl,
    positions.currency,
    positions.settled_on,
    reviews.destabilised_at,
    case when reviews.destabilised_at is not null then reviews.price_side end as price_side,
    positions.valued_at
from {{ ref('int_pnl__review_positions') }} as positions
inner join {{ ref('int_pnl__reviews') }} as reviews on positions.review_id = reviews.review_id
inner join results
    on positions.review_id = results.review_id and positions.instrument_id = results.instrument_id
