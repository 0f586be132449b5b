-- The holdings are added up from daily changes. On the last day they must equal the methodology's
-- own formula, the sum over persons of MAX(bought - sold; 0).

with persons as (
    select instrument_id, greatest(sum(net_units), 0) as units
    from {{ ref('int_portfolio__positions') }}
    group by instrument_id, golden_id
),

both_ways as (
    select instrument_id, units, case when units > 0 then 1 else 0 end as holder_count
    from persons
    union all
    select holdings.instrument_id, -holdings.units, -holdings.holder_count
    from {{ ref('int_portfolio__holdings') }} as holdings
    where
        holdings.trade_date = (
            select max(calendar.trade_date) from {{ ref('int_moex__calendar') }} as calendar where calendar.has_data
        )
)

select instrument_id
from both_ways
where {{ is_history_tested('int_portfolio__holdings') }}
group by instrument_id
having sum(units) != 0 or sum(holder_count) != 0
