-- A review's matches are the smaller of its two sides, and its open lots are the difference.

select reviews.review_id, reviews.instrument_id
from {{ ref('pnl_reviews') }} as reviews
left join {{ ref('pnl_review_lots') }} as lots
    on reviews.review_id = lots.review_id and reviews.instrument_id = lots.instrument_id
where reviews.settled_on >= {{ tested_from('pnl_reviews') }}
group by reviews.review_id, reviews.instrument_id, reviews.bought_quantity, reviews.sold_quantity
having
    abs(
        sum(case when lots.lot_type = 'match' then lots.quantity else 0 end)
        - least(reviews.bought_quantity, reviews.sold_quantity)
    )
    + abs(
        sum(case when lots.lot_type = 'open' then lots.quantity else 0 end)
        - abs(reviews.bought_quantity - reviews.sold_quantity)
    )
    > 0.000000001 * count(*)
