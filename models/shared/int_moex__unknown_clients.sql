{{ recomputed_whole(affects_from='first_seen_on') }}

-- The input checks read this and not the accounts, so that a changed client does not recheck history.
select used.id as client_id, used.first_seen_on
from {{ ref('int_moex__first_seen') }} as used
where
    used.kind = 'client'
    and not exists (select 1 from {{ ref('stg_moex__clients') }} as clients where clients.client_id = used.id)
