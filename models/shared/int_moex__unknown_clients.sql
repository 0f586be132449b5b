{{ recomputed_whole(affects_from='first_seen_on') }}

-- The input checks read this and not the accounts, so that a changed client does not recheck history.
select used.client_id, used.first_seen_on
from {{ ref('int_moex__account_starts') }} as used
where not exists (select 1 from {{ ref('stg_moex__clients') }} as clients where clients.client_id = used.client_id)
