{{ replaced_by_date('first_seen_on') }}

-- A change to an account, instrument or board cannot affect a day before its first use. So a new
-- client costs nothing, and a merged one redoes only their own span of history.

-- A quote is no use of an instrument, so this model need not hear of prices.
{% for input_model in keyed_input_models() if input_model != 'stg_moex__prices' %}
    -- depends_on: {{ ref(input_model) }}
{% endfor %}

with uses as (
    select input_date as used_on, client_id, instrument_id, board_id
    from {{ ref('int_moex__input_keys') }}
    where input_model != 'stg_moex__prices'
    union all
    select effective_date, null, instrument_id, null from {{ ref('stg_moex__corporate_actions') }}
    union all
    select effective_date, null, new_instrument_id, null from {{ ref('stg_moex__corporate_actions') }}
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
    group by client_id, instrument_id, board_id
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
