{{ replaced_by_date('first_seen_on') }}

-- A change to an account, instrument or board cannot affect a day before its first use. So a new
-- client costs nothing, and a merged one redoes only their own span of history.

-- depends_on: {{ ref('int_moex__input_days') }}

with uses as (
    select trade_date as used_on, client_id, instrument_id, board_id
    from {{ ref('stg_moex__trades') }}
    union all
    select trade_date, client_id, instrument_id, board_id from {{ ref('stg_moex__orders') }}
    union all
    select trade_date, client_id, instrument_id, null from {{ ref('stg_moex__order_counts') }}
    union all
    select as_of_date, client_id, asset_id, null from {{ ref('stg_moex__balances') }}
    union all
    select as_of_date, client_id, asset_id, null from {{ ref('stg_moex__obligations') }}
    union all
    select as_of_date, client_id, instrument_id, null from {{ ref('stg_moex__open_orders') }}
    union all
    select movement_date, client_id, asset_id, null
    from {{ ref('stg_moex__third_party_movements') }}
    union all
    select requested_on, client_id, null, null from {{ ref('stg_moex__risk_level_requests') }}
    union all
    select effective_date, client_id, null, null from {{ ref('stg_moex__category_assignments') }}
),

first_uses as (
    select
        case
            when client_id is not null then 'client'
            when instrument_id is not null then 'instrument'
            else 'board'
        end as kind,
        coalesce(client_id, instrument_id, board_id) as id,
        min(used_on) as first_seen_on
    from uses
    where used_on >= {{ redo_from() }}
    group by grouping sets ((client_id), (instrument_id), (board_id))
)

select kind, id, first_seen_on
from first_uses
where
    id is not null
    {% call when_resuming() %}
    and not exists (
        select 1 from {{ this }} as earlier
        where
            earlier.kind = first_uses.kind
            and earlier.id = first_uses.id
            and earlier.first_seen_on < {{ redo_from() }}
    )
    {% endcall %}
