{{ replaced_by_date('settled_on', indexes=[['settled_on']]) }}

with agents as (
    select 'client' as agent_type, client_id as agent_id, client_id from {{ ref('int_moex__accounts') }}
    union all
    select 'person', golden_id, client_id from {{ ref('int_moex__accounts') }}
    union all
    select 'member', member_id, client_id from {{ ref('int_moex__accounts') }}
),

-- A review starts flat and pools the agent's accounts, so the running totals are made afresh.
reviewed_trades as (
    select
        reviews.settled_on,
        reviews.review_id,
        trades.instrument_id,
        trades.trade_date,
        trades.traded_at,
        trades.trade_id,
        trades.side,
        trades.price,
        trades.units,
        trades.units_per_share
    from {{ ref('int_pnl__reviews') }} as reviews
    inner join agents on reviews.agent_type = agents.agent_type and reviews.agent_id = agents.agent_id
    {{ lookup_join(ref('int_pnl__trades'), 'trades', 'trades.client_id = agents.client_id') }}
    where
        reviews.settled_on >= {{ redo_from() }}
        and trades.trade_date between reviews.period_start and reviews.period_end
        and trades.instrument_id = coalesce(reviews.instrument_id, trades.instrument_id)
)

{{ fifo_running_totals('reviewed_trades', ['settled_on', 'review_id', 'instrument_id']) }}
