{{ recomputed_whole(affects_from='first_seen_on', keys=['client_id', 'golden_id']) }}

select
    clients.client_id,
    clients.golden_id,
    clients.member_id,
    clients.client_type,
    clients.is_resident,
    starts.first_seen_on
from {{ ref('stg_moex__clients') }} as clients
left join {{ ref('int_moex__account_starts') }} as starts on clients.client_id = starts.client_id
