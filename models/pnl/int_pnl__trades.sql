{{ replaced_by_date('trade_date', indexes=[['client_id', 'instrument_id', 'opened_to'], ['trade_date']]) }}
{{ config(post_hook="{{ moex_marts.keep_companion(ref('int_pnl__valuations')) }}") }}

with anonymous_trades as (
    select *
    from {{ ref('int_moex__trades') }}
    where trading_mode = 'anonymous' and trade_date >= {{ redo_from() }}
)

{{ fifo_running_totals('anonymous_trades', ['client_id', 'instrument_id'], opening=this) }}
