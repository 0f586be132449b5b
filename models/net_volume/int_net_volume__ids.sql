{{ recomputed_whole(affects_from='first_seen_on', keys=['instrument_id', 'current_id']) }}

-- Only what net volume needs to know of an id. So a rename outside the products redoes nothing.
with members as (
    select distinct instrument_id from {{ ref('int_net_volume__instruments') }}
)

select
    instruments.instrument_id,
    members.instrument_id as current_id,
    instruments.instrument_type,
    instruments.currency,
    first_seen.first_seen_on
from {{ ref('int_moex__instruments') }} as instruments
inner join {{ ref('int_moex__first_seen') }} as first_seen
    on first_seen.kind = 'instrument' and instruments.instrument_id = first_seen.id
left join members on instruments.current_id = members.instrument_id
where {{ is_equity('instruments.instrument_type') }} or members.instrument_id is not null
