{#- 1.1 and 2.1: each account's planned quantity of each asset, from redo_from on. int_margin__planned stores
    these rows, and int_margin__holdings adds them up meanwhile. -#}
{% macro planned_positions() %}
    with converted as (
        select * from {{ ref('int_margin__split_balances') }} where is_converted and as_of_date >= {{ redo_from() }}
    ),

    restated_ids as (
        select instrument_id from {{ ref('int_margin__aliases') }}
        union
        select asset_id from converted
    ),

    -- Nearly every row is a balance under its asset's own id. It has no twin, so it needs no adding up.
    plain_balances as (
        select as_of_date, client_id, asset_id, quantity, blocked_quantity
        from {{ ref('stg_moex__balances') }}
        where
            as_of_date >= {{ redo_from() }}
            and not is_recoded
            and asset_id not in (select restated_ids.instrument_id from restated_ids)
    ),

    entries as (
        select as_of_date, client_id, asset_id, 'balance' as kind, quantity, blocked_quantity, true as is_settled
        from {{ ref('stg_moex__balances') }}
        where is_recoded or asset_id in (select restated_ids.instrument_id from restated_ids)
        union all
        select as_of_date, client_id, asset_id, kind, quantity, null, settle_date <= as_of_date
        from {{ ref('stg_moex__obligations') }}
        union all
        select as_of_date, client_id, asset_id, 'third_party', quantity, null, false
        from {{ ref('int_margin__third_party_positions') }}
        union all
        -- An asset that is only on order gets a position of zero.
        select as_of_date, client_id, asset_id, 'order', null, null, false
        from {{ ref('int_margin__orders') }}
    ),

    -- A holding that the depository has split early goes back into the shares of the day, which the price is for.
    restated as (
        select
            entries.as_of_date,
            entries.client_id,
            coalesce(aliases.asset_id, entries.asset_id) as asset_id,
            entries.kind,
            entries.is_settled,
            case
                when converted.asset_id is null then entries.quantity
                else {{ divide('entries.quantity * converted.units_per_new_share', 'converted.units_per_old_share') }}
            end as quantity,
            case
                when converted.asset_id is null then entries.blocked_quantity
                else {{ divide(
                    'entries.blocked_quantity * converted.units_per_new_share', 'converted.units_per_old_share'
                ) }}
            end as blocked_quantity
        from entries
        left join {{ ref('int_margin__aliases') }} as aliases on entries.asset_id = aliases.instrument_id
        left join converted
            on
                entries.as_of_date = converted.as_of_date
                and entries.client_id = converted.client_id
                and coalesce(aliases.asset_id, entries.asset_id) = converted.asset_id
                and entries.kind != 'third_party'
        where entries.as_of_date >= {{ redo_from() }}
    ),

    others as (
        select
            as_of_date,
            client_id,
            asset_id,
            sum(case when kind = 'balance' then quantity end) as balance,
            sum(case when kind = 'receivable' then quantity end) as receivable,
            sum(case when kind = 'payable' then quantity end) as payable,
            sum(case when kind = 'broker_fee' then quantity end) as broker_fee,
            sum(case when kind = 'third_party' then quantity end) as third_party,
            sum(blocked_quantity) as blocked,
            sum(case
                when is_settled and kind in ('balance', 'receivable') then quantity
                when is_settled then -quantity
            end) as settled,
            count(quantity) > 0 as is_in_snapshot
        from restated
        group by 1, 2, 3
        {{ grouped_in_order('1, 2, 3') }}
    ),

    quantities as (
        select
            coalesce(plain.as_of_date, others.as_of_date) as as_of_date,
            coalesce(plain.client_id, others.client_id) as client_id,
            coalesce(plain.asset_id, others.asset_id) as asset_id,
            coalesce(plain.quantity + others.balance, plain.quantity, others.balance, 0) as balance_quantity,
            coalesce(others.receivable, 0) as receivable_quantity,
            coalesce(others.payable, 0) as payable_quantity,
            coalesce(others.broker_fee, 0) as broker_fee_quantity,
            coalesce(others.third_party, 0) as third_party_quantity,
            coalesce(plain.blocked_quantity + others.blocked, plain.blocked_quantity, others.blocked, 0)
                as blocked_quantity,
            coalesce(plain.quantity + others.settled, plain.quantity, others.settled, 0) as settled_quantity,
            coalesce(plain.quantity, others.balance) is not null as has_balance,
            coalesce(plain.quantity is not null or others.is_in_snapshot, false) as is_in_snapshot,
            others.asset_id is null as is_balance_alone
        from plain_balances as plain
        full join others
            on
                plain.as_of_date = others.as_of_date
                and plain.client_id = others.client_id
                and plain.asset_id = others.asset_id
    )

    select
        as_of_date,
        client_id,
        asset_id,
        balance_quantity,
        receivable_quantity,
        payable_quantity,
        broker_fee_quantity,
        third_party_quantity,
        blocked_quantity,
        settled_quantity,
        has_balance,
        is_in_snapshot,
        case
            when is_balance_alone then balance_quantity
            else {{ planned_quantity(
                'balance_quantity', 'receivable_quantity', 'payable_quantity', 'broker_fee_quantity',
                'third_party_quantity'
            ) }}
        end as planned_quantity
    from quantities
{% endmacro %}
