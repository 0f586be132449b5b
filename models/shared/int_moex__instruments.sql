{{ recomputed_whole(affects_from='first_seen_on', keys=['instrument_id', 'current_id', 'underlying_id']) }}

with ids as (
    select
        instruments.instrument_id,
        coalesce(renames.current_id, instruments.instrument_id) as current_id,
        first_seen.first_seen_on
    from {{ ref('stg_moex__instruments') }} as instruments
    left join {{ ref('int_moex__renames') }} as renames
        on instruments.instrument_id = renames.instrument_id
    left join {{ ref('int_moex__first_seen') }} as first_seen
        on first_seen.kind = 'instrument' and instruments.instrument_id = first_seen.id
)

-- Names are left out: a new name must not redo history.
select
    ids.instrument_id,
    ids.current_id,
    successor.instrument_type,
    successor.currency,
    successor.lot_size,
    successor.quote_units,
    successor.underlying_id,
    successor.is_face_indexed,
    min(ids.first_seen_on) over (partition by ids.current_id) as first_seen_on
from ids
left join {{ ref('stg_moex__instruments') }} as successor
    on ids.current_id = successor.instrument_id
