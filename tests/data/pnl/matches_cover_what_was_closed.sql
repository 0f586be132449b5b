-- Each day, an account's matches add up to the part of its trades that reduced a position.

with terms as (
    select closed_on, client_id, instrument_id, quantity
    from {{ ref('fifo_matches') }}
    union all
    select trade_date, client_id, instrument_id, -{{ divide('closing_units', 'units_per_share') }}
    from {{ ref('int_pnl__trades') }}
    where closing_units > 0
)

select closed_on, client_id, instrument_id
from terms
where {{ tested_rows_of('fifo_matches') }}
group by closed_on, client_id, instrument_id
having abs(sum(quantity)) > 0.000000001 * count(*)
