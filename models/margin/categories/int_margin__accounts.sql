{{ recomputed_whole(affects_from='first_seen_on', indexes=[['golden_id']], keys=['client_id', 'golden_id']) }}

-- depends_on: {{ ref('int_quality__gate') }}

-- What one account says of its owner holds for all their accounts, so it is spread here: a change
-- then shows in the row of every account that it affects.
select
    accounts.client_id,
    accounts.golden_id,
    accounts.client_type,
    accounts.first_seen_on,
    clients.tariff_id,
    clients.risk_category as stated_category,
    min(clients.service_started_on) over person as service_started_on,
    min(clients.qualified_investor_since) over person as qualified_investor_since,
    coalesce(
        max(case when clients.risk_category = 'kpur' then 'kpur' end) over person,
        max(case when clients.risk_category in ('ksur', 'knur') then clients.risk_category end) over person
    ) as opening_category
from {{ ref('int_moex__accounts') }} as accounts
inner join {{ ref('stg_moex__clients') }} as clients on accounts.client_id = clients.client_id
window person as (partition by accounts.golden_id)
