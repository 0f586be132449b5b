{{ replaced_by_date('first_seen_on') }}

-- A change to an instrument or a board cannot affect a day before its first use. A quote is no use.

with uses as (
    select
        case when instrument_id is null then 'board' else 'instrument' end as kind,
        coalesce(instrument_id, board_id) as id,
        input_date as used_on
    from {{ ref('int_moex__input_keys') }}
    where input_model != 'stg_moex__prices' and client_bucket is null
    union all
    select 'instrument', instrument_id, effective_date from {{ ref('stg_moex__corporate_actions') }}
    union all
    select 'instrument', new_instrument_id, effective_date from {{ ref('stg_moex__corporate_actions') }}
),

first_uses as (
    select kind, id, min(used_on) as first_seen_on
    from uses
    where used_on >= {{ redo_from() }}
    group by kind, id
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
