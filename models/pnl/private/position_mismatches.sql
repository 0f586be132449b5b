{{ kept_as_view() }}

-- A view, because every new snapshot is compared with its account's whole history.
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
),

in_snapshot as (
    select snapshots.client_id, snapshots.as_of_date, ids.current_id as instrument_id, sum(planned.quantity) as quantity
    from snapshots
    inner join planned on snapshots.client_id = planned.client_id and snapshots.as_of_date = planned.as_of_date
    inner join {{ ref('int_moex__instruments') }} as ids on planned.asset_id = ids.instrument_id
    where planned.as_of_date >= (select min(earliest.as_of_date) from snapshots as earliest)
    group by snapshots.client_id, snapshots.as_of_date, ids.current_id
),

-- A Saturday's snapshot holds that day's trades, though they count on Monday.
in_book as (
    select
        snapshots.client_id,
        snapshots.as_of_date,
        trades.instrument_id,
        sum(case when trades.side = 'buy' then trades.units else -trades.units end) as units
    from snapshots
    {{ lookup_join(ref('int_pnl__trades'), 'trades', 'trades.client_id = snapshots.client_id') }}
    where
        trades.trade_date <= snapshots.as_of_date
        or (snapshots.is_session and cast(trades.traded_at as date) <= snapshots.as_of_date)
    group by snapshots.client_id, snapshots.as_of_date, trades.instrument_id
),

side_by_side as (
    select
        coalesce(in_book.client_id, in_snapshot.client_id) as client_id,
        coalesce(in_book.instrument_id, in_snapshot.instrument_id) as instrument_id,
        coalesce(in_book.as_of_date, in_snapshot.as_of_date) as as_of_date,
        coalesce(in_book.units, 0) as book_units,
        coalesce(in_snapshot.quantity, 0) as balance_quantity
    from in_book
    full join in_snapshot
        on in_book.client_id = in_snapshot.client_id and in_book.instrument_id = in_snapshot.instrument_id
),

-- A currency pair is no holding: its trades end up in the balances of its two currencies.
in_shares as (
    select side_by_side.*, {{ divide('side_by_side.book_units', 'epoch.units_per_share') }} as book_quantity
    from side_by_side
    {{ join_share_epoch('epoch', 'side_by_side.instrument_id', 'side_by_side.as_of_date') }}
    where epoch.instrument_type != 'fx_pair'
)

select
    client_id,
    instrument_id,
    as_of_date,
    book_quantity,
    balance_quantity,
    balance_quantity - book_quantity as missing_quantity
from in_shares
where round(balance_quantity - book_quantity, 6) != 0
