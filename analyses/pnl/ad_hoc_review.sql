{{ analysis_of('pnl') }}

with
{{ ad_hoc_review() }}

select
    instrument_id,
    formula,
    bought_quantity,
    sold_quantity,
    open_quantity,
    valued_on,
    valuation_price,
    valuation_source,
    realized_pnl,
    unrealized_pnl,
    total_pnl,
    methodology_pnl,
    currency
from pnl_reviews
order by instrument_id
