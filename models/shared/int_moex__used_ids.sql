{{ recomputed_whole(affects_from='first_seen_on', keys=['instrument_id']) }}

-- Only what int_moex__given_trades needs to know of an id, which neither a split nor a rename changes.

-- depends_on: {{ ref('int_quality__gate') }}

select
    instruments.instrument_id,
    instruments.instrument_type,
    instruments.currency,
    first_seen.first_seen_on
from {{ ref('int_moex__instruments') }} as instruments
inner join {{ ref('int_moex__first_seen') }} as first_seen
    on first_seen.kind = 'instrument' and instruments.instrument_id = first_seen.id
