{{ recomputed_whole(affects_from='as_of_date', indexes=[['client_id']], keys=['client_id']) }}

with snapshots as (
    select accounts.client_id, latest.as_of_date, dates.day_kind = 'session' as is_session
    from {{ ref('int_moex__accounts') }} as accounts
    {{ as_of_join(
        ref('int_pnl__snapshots'), 'latest', {'client_id': 'accounts.client_id'}, 'as_of_date', no_date()
    ) }}
    inner join {{ ref('int_moex__dates') }} as dates on latest.as_of_date = dates.calendar_date
),

-- A trade counts from its own day, before it settles, so the snapshot's obligations count too.
planned as (
    select as_of_date, client_id, asset_id, quantity from {{ ref('stg_moex__balances') }}
    union all
    select as_of_date, client_id, asset_id, case when kind = 'receivable' then quantity else -quantity end
    from {{ ref('stg_moex__obligations') }}
)

-- Money keeps its row, so that a snapshot of money alone still says that nothing else is held.
select
    snapshots.client_id,
    snapshots.as_of_date,
    snapshots.is_session,
    coalesce(ids.current_id, planned.asset_id) as asset_id,
    sum(planned.quantity) as quantity
from snapshots
inner join planned on snapshots.client_id = planned.client_id and snapshots.as_of_date = planned.as_of_date
left join {{ ref('int_moex__instruments') }} as ids on planned.asset_id = ids.instrument_id
where planned.as_of_date >= (select min(earliest.as_of_date) from snapshots as earliest)
group by 1, 2, 3, 4
