{{ analysis_of('margin') }}

select
    today.as_of_date,
    today.client_id,
    previous.as_of_date as previous_date,
    previous.status as previous_status,
    today.status,
    today.portfolio_value - previous.portfolio_value as value_change,
    today.initial_margin - previous.initial_margin as initial_margin_change,
    today.sufficiency_level,
    today.doubts
from {{ ref('margin_portfolios') }} as today
{{ as_of_join(
    ref('margin_portfolios'), 'previous', {'client_id': 'today.client_id'}, 'as_of_date', 'today.as_of_date - 1'
) }}
where
    today.as_of_date = {{ latest_day('margin_portfolios', 'as_of_date') }}
    -- A first snapshot is news unless it is normal.
    and today.status is distinct from case when previous.as_of_date is null then 'normal' else previous.status end
order by today.sufficiency_level asc nulls first, today.client_id asc
