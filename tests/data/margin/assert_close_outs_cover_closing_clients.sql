{{ config(enabled=is_family_enabled('margin')) }}

select as_of_date, client_id
from {{ ref('margin_portfolios') }}
where status = 'closing' and as_of_date >= {{ tested_from('margin_close_outs') }}
except
select as_of_date, client_id
from {{ ref('margin_close_outs') }}
where as_of_date >= {{ tested_from('margin_close_outs') }}
