{{ recomputed_whole(affects_from='first_seen_on', keys=['client_id', 'golden_id']) }}

select
    clients.client_id,
    clients.golden_id,
    clients.member_id,
    clients.client_type,
    clients.is_resident,
    first_seen.first_seen_on
from {{ ref('stg_moex__clients') }} as clients
left join {{ ref('int_moex__first_seen') }} as first_seen
    on first_seen.kind = 'client' and clients.client_id = first_seen.id
