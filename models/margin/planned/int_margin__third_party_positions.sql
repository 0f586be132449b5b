{{ replaced_by_date(
    'as_of_date', indexes=[['as_of_date']], keys=['client_id'], same_day=['stg_moex__balances', 'stg_moex__obligations']
) }}

-- A row in any asset makes a snapshot, which brings in the account's debts in all of them. So the asset
-- is no key of this model, as it is of int_margin__planned.
with borrowers as (
    select distinct snapshots.as_of_date, snapshots.client_id
    from (
        select as_of_date, client_id from {{ ref('stg_moex__balances') }}
        union all
        select as_of_date, client_id from {{ ref('stg_moex__obligations') }}
    ) as snapshots
    where
        snapshots.as_of_date >= {{ redo_from() }}
        and snapshots.client_id in (select debts.client_id from {{ ref('int_margin__third_party_debts') }} as debts)
),

debts as (
    select borrowers.as_of_date, borrowers.client_id, debts.asset_id, sum(debts.units_change) as units
    from borrowers
    inner join {{ ref('int_margin__third_party_debts') }} as debts
        on borrowers.client_id = debts.client_id and borrowers.as_of_date >= debts.movement_date
    group by borrowers.as_of_date, borrowers.client_id, debts.asset_id
)

select
    debts.as_of_date,
    debts.client_id,
    debts.asset_id,
    {{ divide('debts.units', 'coalesce(epoch.units_per_share, 1)') }} as quantity
from debts
{{ join_share_epoch('epoch', 'debts.asset_id', 'debts.as_of_date') }}
where debts.units > 0
