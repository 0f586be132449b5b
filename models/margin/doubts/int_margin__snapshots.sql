{{ kept_as_view('as_of_date', keys=['client_id'], same_day=['int_margin__holdings', 'int_margin__snapshot_doubts']) }}

with incomplete as (
    select distinct as_of_date, client_id
    from {{ ref('int_margin__snapshot_doubts') }}
    where check_name != 'futures_vanished'
)

select
    holdings.as_of_date,
    holdings.client_id,
    holdings.net_assets,
    holdings.balance_assets,
    holdings.has_doubtful_price or incomplete.client_id is not null as is_value_in_doubt
from {{ ref('int_margin__holdings') }} as holdings
left join incomplete on holdings.as_of_date = incomplete.as_of_date and holdings.client_id = incomplete.client_id
