{{ replaced_by_date(
    'as_of_date', indexes=[['as_of_date', 'client_id']],
    keys=['client_id', 'asset_id'],
    same_day=[
        'stg_moex__balances', 'stg_moex__obligations', 'int_margin__orders', 'int_margin__third_party_positions',
        'int_margin__split_balances',
    ]
) }}

-- 1.1 and 2.1: the planned position (плановая позиция), S = A - L, before its price.
--   A = balance + receivables                          остаток и поступления
--   L = payables + broker's fees + third-party debt    обязательства

with entries as (
    select as_of_date, client_id, asset_id, 'balance' as kind, quantity, blocked_quantity, true as is_settled
    from {{ ref('stg_moex__balances') }}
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

-- An old ticker counts under its current id, and a pair as its currency. A holding that the depository has
-- split early goes back into the shares of the day, which the price is for.
restated as (
    select
        entries.as_of_date,
        entries.client_id,
        {{ margin_asset_id('instruments', 'entries.asset_id') }} as asset_id,
        entries.kind,
        entries.is_settled,
        case
            when early.asset_id is null then entries.quantity
            else {{ divide('entries.quantity * early.units_per_new_share', 'early.units_per_old_share') }}
        end as quantity,
        case
            when early.asset_id is null then entries.blocked_quantity
            else {{ divide('entries.blocked_quantity * early.units_per_new_share', 'early.units_per_old_share') }}
        end as blocked_quantity
    from entries
    left join {{ ref('int_moex__instruments') }} as instruments on entries.asset_id = instruments.instrument_id
    left join {{ ref('int_margin__split_balances') }} as early
        on
            entries.as_of_date = early.as_of_date
            and entries.client_id = early.client_id
            and instruments.current_id = early.asset_id
            and entries.kind != 'third_party'
            and early.is_converted
    where entries.as_of_date >= {{ redo_from() }}
),

terms as (
    select
        as_of_date,
        client_id,
        asset_id,
        coalesce(sum(quantity) filter (where kind = 'balance'), 0) as balance_quantity,
        coalesce(sum(quantity) filter (where kind = 'receivable'), 0) as receivable_quantity,
        coalesce(sum(quantity) filter (where kind = 'payable'), 0) as payable_quantity,
        coalesce(sum(quantity) filter (where kind = 'broker_fee'), 0) as broker_fee_quantity,
        coalesce(sum(quantity) filter (where kind = 'third_party'), 0) as third_party_quantity,
        coalesce(sum(blocked_quantity), 0) as blocked_quantity,
        coalesce(
            sum(case when kind in ('balance', 'receivable') then quantity else -quantity end) filter (where is_settled),
            0
        ) as settled_quantity,
        bool_or(kind = 'balance') as has_balance,
        bool_or(kind != 'order') as is_in_snapshot
    from restated
    group by as_of_date, client_id, asset_id
    {{ sorted_first('as_of_date, client_id, asset_id') }}
)

select
    *,
    {{ planned_quantity(
        'balance_quantity', 'receivable_quantity', 'payable_quantity', 'broker_fee_quantity', 'third_party_quantity'
    ) }} as planned_quantity
from terms
