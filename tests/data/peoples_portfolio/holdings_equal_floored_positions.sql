-- The holdings are added up from daily changes. On the last day they must equal the methodology's
-- own formula, the sum over persons of MAX(bought - sold; 0).

-- A weekend's trades count on Monday, which has no holdings until it has data of its own.
with last_day as (
    select max(trade_date) as trade_date from {{ ref('int_moex__calendar') }} where has_data
),

persons as (
    select instrument_id, greatest(sum(net_units), 0) as units
    from {{ ref('int_portfolio__positions') }}
    where trade_date <= (select last_day.trade_date from last_day)
    group by instrument_id, golden_id
),

both_ways as (
    select instrument_id, units, case when units > 0 then 1 else 0 end as holder_count
    from persons
    union all
    select holdings.instrument_id, -holdings.units, -holdings.holder_count
    from {{ ref('int_portfolio__holdings') }} as holdings
    where holdings.trade_date = (select last_day.trade_date from last_day)
)

select instrument_id
from both_ways
where {{ is_history_tested('int_portfolio__holdings') }}
group by instrument_id
having sum(units) != 0 or sum(holder_count) != 0
