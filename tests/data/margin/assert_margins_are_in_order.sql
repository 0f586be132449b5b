{{ config(enabled=is_family_enabled('margin')) }}

select as_of_date, client_id, minimum_margin, initial_margin, adjusted_margin
from {{ ref('margin_portfolios') }}
where
    as_of_date >= {{ tested_from('margin_portfolios') }}
    and (minimum_margin < 0 or minimum_margin > initial_margin or initial_margin > adjusted_margin)
