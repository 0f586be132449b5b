{{ recomputed_whole(affects_from='first_seen_on') }}

with boards as (
    select
        coalesce(own.board_id, built_in.board_id) as board_id,
        coalesce(own.trading_mode, built_in.trading_mode) as trading_mode,
        own.currency
    from {{ ref('stg_moex__boards') }} as own
    full join {{ ref('moex_marts', 'boards') }} as built_in on own.board_id = built_in.board_id
)

select
    boards.board_id,
    boards.trading_mode,
    first_seen.first_seen_on,
    coalesce(boards.currency, currencies.currency) as currency
from boards
left join {{ ref('board_currencies') }} as currencies on boards.board_id = currencies.board_id
inner join {{ ref('int_moex__first_seen') }} as first_seen
    on first_seen.kind = 'board' and boards.board_id = first_seen.id
