{{ replaced_by_date('first_seen_on', keys=['client_id']) }}
{{ config(meta={'finds_new_accounts': true}) }}

-- A change to an account cannot affect a day before its first use. So a new client costs nothing, and
-- a merged one redoes only their own span of history.

-- depends_on: {{ ref('int_moex__input_keys') }}

with uses as (
    {{ first_days_of_accounts() }}
),

first_uses as (
    select client_id, min(used_on) as first_seen_on
    from uses
    group by client_id
)

select client_id, first_seen_on
from first_uses
where
    client_id is not null
    {% call when_resuming() %}
    and not exists (
        select 1 from {{ this }} as earlier
        where earlier.client_id = first_uses.client_id and earlier.first_seen_on < {{ redo_from() }}
    )
    {% endcall %}
