{{ replaced_by_date('movement_date', indexes=[['movement_date']], keys=['client_id', 'asset_id']) }}

-- Securities are added up in the units of int_moex__share_epochs, so a loan follows a split.
with daily as (
    select
        movements.client_id,
        {{ margin_asset_id('instruments', 'movements.asset_id') }} as asset_id,
        movements.counterparty_id,
        movements.movement_date,
        sum({{ exact('movements.quantity * coalesce(epoch.units_per_share, 1)') }}) as units
    from {{ ref('stg_moex__third_party_movements') }} as movements
    left join {{ ref('int_moex__instruments') }} as instruments on movements.asset_id = instruments.instrument_id
    {{ join_share_epoch('epoch', 'movements.asset_id', 'movements.movement_date') }}
    where
        not movements.is_in_obligations
        and {{ is_third_party_debt(
            "coalesce(instruments.instrument_type, 'fx_pair') = 'fx_pair'",
            'movements.counterparty_type', 'movements.contract_type'
        ) }}
    group by 1, 2, 3, 4
),

running as (
    select
        *,
        sum(units) over (partition by client_id, asset_id, counterparty_id order by movement_date) as net_units
    from daily
),

-- A return takes the debt to zero at most: what is paid beyond it is no credit against a later loan.
debts as (
    select
        *,
        net_units - least(0, min(net_units) over (
            partition by client_id, asset_id, counterparty_id order by movement_date
        )) as owed_units
    from running
)

select
    movement_date,
    client_id,
    asset_id,
    counterparty_id,
    owed_units - coalesce(lag(owed_units) over (
        partition by client_id, asset_id, counterparty_id order by movement_date
    ), 0) as units_change
from debts
