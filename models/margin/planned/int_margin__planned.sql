{{ replaced_by_date('as_of_date', indexes=[['as_of_date']]) }}

with borrowers as (
    {% for input in ['stg_moex__balances', 'stg_moex__obligations'] %}
        select as_of_date, client_id
        from {{ ref(input) }}
        where
            as_of_date >= {{ redo_from() }}
            and client_id in (select debts.client_id from {{ ref('int_margin__third_party_debts') }} as debts)
        {{ 'union' if not loop.last }}
    {% endfor %}
),

debts as (
    select borrowers.as_of_date, borrowers.client_id, debts.asset_id, sum(debts.units_change) as units
    from borrowers
    inner join {{ ref('int_margin__third_party_debts') }} as debts
        on borrowers.client_id = debts.client_id and borrowers.as_of_date >= debts.movement_date
    group by borrowers.as_of_date, borrowers.client_id, debts.asset_id
),

entries as (
    select
        as_of_date,
        client_id,
        asset_id,
        'balance' as kind,
        quantity,
        blocked_quantity
    from {{ ref('stg_moex__balances') }}
    union all
    select as_of_date, client_id, asset_id, kind, quantity, null
    from {{ ref('stg_moex__obligations') }}
    union all
    select
        debts.as_of_date,
        debts.client_id,
        debts.asset_id,
        'third_party',
        {{ divide('debts.units', 'coalesce(epoch.units_per_share, 1)') }},
        null
    from debts
    {{ join_share_epoch('epoch', 'debts.asset_id', 'debts.as_of_date') }}
    where debts.units > 0
    union all
    -- An asset that is only on order gets a position of zero.
    select as_of_date, client_id, asset_id, 'order', null, null
    from {{ ref('int_margin__orders') }}
),

summed as (
    select
        entries.as_of_date,
        entries.client_id,
        {{ margin_asset_id('instruments', 'entries.asset_id') }} as asset_id,
        {% for kind in ['balance', 'receivable', 'payable', 'broker_fee', 'third_party'] %}
            coalesce(sum(case when entries.kind = '{{ kind }}' then entries.quantity end), 0) as {{ kind }}_quantity,
        {% endfor %}
        coalesce(sum(entries.blocked_quantity), 0) as blocked_quantity,
        count(entries.quantity) > 0 as is_in_snapshot
    from entries
    left join {{ ref('int_moex__instruments') }} as instruments on entries.asset_id = instruments.instrument_id
    where entries.as_of_date >= {{ redo_from() }}
    group by 1, 2, 3
    {{ grouped_in_order('1, 2, 3') }}
)

select
    *,
    {{ planned_quantity(
        'balance_quantity', 'receivable_quantity', 'payable_quantity', 'broker_fee_quantity', 'third_party_quantity'
    ) }} as planned_quantity
from summed
