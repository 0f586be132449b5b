{{ kept_as_view('as_of_date', keys=['golden_id'], same_day=['int_margin__holdings', 'int_margin__snapshot_doubts']) }}

-- The KPUR tests add up "все брокерские счета". Only snapshots of one day are added: with an older
-- one, money that has since moved between the person's accounts would count twice.
with incomplete as (
    select distinct as_of_date, client_id
    from {{ ref('int_margin__snapshot_doubts') }}
    where check_name != 'futures_vanished'
),

summed as (
    select
        snapshots.as_of_date,
        snapshots.client_id,
        accounts.golden_id,
        accounts.client_type,
        sum(snapshots.net_assets) over person_day as net_assets,
        sum(snapshots.balance_assets) over person_day as balance_assets,
        bool_and(snapshots.net_assets is not null) over person_day as is_net_complete,
        bool_and(snapshots.balance_assets is not null) over person_day as is_balance_complete,
        bool_or(snapshots.has_doubtful_price or incomplete.client_id is not null) over person_day as is_value_in_doubt
    from {{ ref('int_margin__holdings') }} as snapshots
    inner join {{ ref('int_margin__accounts') }} as accounts on snapshots.client_id = accounts.client_id
    left join incomplete on snapshots.as_of_date = incomplete.as_of_date and snapshots.client_id = incomplete.client_id
    window person_day as (partition by snapshots.as_of_date, accounts.golden_id)
)

select
    as_of_date,
    client_id,
    golden_id,
    case when client_type = 'individual' and is_net_complete then {{ money('net_assets') }} end as net_assets,
    case when client_type = 'individual' and is_balance_complete then {{ money('balance_assets') }} end
        as balance_assets,
    is_value_in_doubt
from summed
