{{ replaced_by_date(
    'trade_date', indexes=[['client_id', 'instrument_id', 'opened_to'], ['trade_date']],
    keys=['client_id', 'instrument_id']
) }}
{{ config(post_hook="{{ moex_marts.keep_companion(ref('int_pnl__valuations')) }}") }}

with trades_and_events as (
    select
        client_id, instrument_id, trade_date, 0 as day_step, ordered_at as traded_at, trade_id, side, price, units,
        units_per_share, trading_mode = 'anonymous' as is_anonymous
    from {{ ref('int_moex__trades') }}
    where trading_mode in ({{ pnl_trading_modes() }}) and trade_date >= {{ redo_from() }}
    union all
    select
        client_id, instrument_id, trade_date, day_step, null, trade_id, side, price, units,
        units_per_share, false
    from {{ ref('int_pnl__events') }}
    where trade_date >= {{ redo_from() }}
),

with_totals as (
    {{ fifo_running_totals('trades_and_events', 'client_id', kept=['is_anonymous'], opening=this) }}
)

select * from with_totals
