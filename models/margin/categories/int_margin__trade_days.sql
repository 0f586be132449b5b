{{ replaced_by_date('needed_on', indexes=[['client_id', 'trade_date'], ['needed_on']], keys=['client_id']) }}

-- Only an individual with a snapshot takes the KPUR test. Their earlier trades are dated by that first
-- snapshot, so that it redoes its own day and not their whole history.
with persons as (
    select accounts.golden_id, min(snapshots.first_snapshot_on) as tested_from
    from {{ ref('int_margin__first_snapshots') }} as snapshots
    inner join {{ ref('int_margin__accounts') }} as accounts on snapshots.client_id = accounts.client_id
    where accounts.client_type = 'individual'
    group by accounts.golden_id
),

tested as (
    select accounts.client_id, accounts.first_seen_on, persons.tested_from
    from persons
    inner join {{ ref('int_margin__accounts') }} as accounts on persons.golden_id = accounts.golden_id
),

trades as (
    select trades.client_id, trades.trade_date, trades.instrument_type, trades.trading_mode, tested.tested_from
    from {{ ref('int_moex__given_trades') }} as trades
    inner join tested on trades.client_id = tested.client_id
    where trades.trade_date >= {{ redo_from() }}
    {% call when_resuming() %}
    union all
    select trades.client_id, trades.trade_date, trades.instrument_type, trades.trading_mode, tested.tested_from
    from {{ ref('int_moex__given_trades') }} as trades
    inner join tested on trades.client_id = tested.client_id
    where
        trades.trade_date < {{ redo_from() }}
        and tested.tested_from >= {{ redo_from() }}
        -- Most days nobody has such trades, and then history is not read at all.
        and exists (
            select 1 from tested as newcomers
            where newcomers.tested_from >= {{ redo_from() }} and newcomers.first_seen_on < {{ redo_from() }}
        )
    {% endcall %}
)

-- The broker rolls a debt over with repos, which are no experience of the client's.
select
    client_id,
    trade_date,
    greatest(trade_date, min(tested_from)) as needed_on,
    bool_or(instrument_type not in ('fx_pair', 'fx_swap', 'index') and trading_mode != 'repo') as is_experience
from trades
group by client_id, trade_date
