{{ kept_as_view() }}

-- A view, because every new snapshot is compared with its account's whole history.
with snapshots as (
    select distinct client_id, as_of_date, is_session from {{ ref('int_pnl__latest_holdings') }}
),

-- A Saturday's snapshot holds that day's trades, though they count on Monday.
terms as (
    select
        snapshots.client_id,
        snapshots.as_of_date,
        trades.instrument_id,
        case when trades.side = 'buy' then trades.units else -trades.units end as book_units,
        0 as balance_quantity
    from snapshots
    {{ lookup_join(ref('int_pnl__trades'), 'trades', 'trades.client_id = snapshots.client_id') }}
    where
        trades.trade_date <= snapshots.as_of_date
        or (snapshots.is_session and cast(trades.traded_at as date) <= snapshots.as_of_date)
    union all
    select client_id, as_of_date, asset_id, 0, quantity
    from {{ ref('int_pnl__latest_holdings') }}
),

side_by_side as (
    select
        client_id,
        as_of_date,
        instrument_id,
        sum(book_units) as book_units,
        sum(balance_quantity) as balance_quantity
    from terms
    group by client_id, as_of_date, instrument_id
),

-- Money is no instrument, and a currency pair is no holding: its trades end up as money.
in_shares as (
    select side_by_side.*, {{ divide('side_by_side.book_units', 'epoch.units_per_share') }} as book_quantity
    from side_by_side
    {{ join_share_epoch('epoch', 'side_by_side.instrument_id', 'side_by_side.as_of_date') }}
    where epoch.instrument_type not in ('fx_pair', 'fx_swap')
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
