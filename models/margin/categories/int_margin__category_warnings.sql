{{ replaced_by_date('found_on', indexes=[['found_on']], keys=['client_id'], same_day=['client_risk_categories']) }}

with stated_categories as (
    select first_seen_on as found_on, client_id, stated_category as risk_category, 'clients' as input_table
    from {{ ref('int_margin__accounts') }}
    where stated_category is not null
    union all
    select effective_date, client_id, risk_category, 'category_assignments'
    from {{ ref('stg_moex__category_assignments') }}
)

select
    clients.as_of_date as found_on,
    clients.client_id,
    'risk_level_not_allowed' as check_name,
    'risk_level_requests' as input_table,
    {{ row_key(['as_of_date', 'client_id'], 'clients') }} as row_key,
    'Level ' || {{ as_text('clients.requested_level') }} || ' is not open to ' || clients.risk_category
    || ', or lacks approval, so the level stays ' || {{ as_text('clients.risk_level') }} as message
from {{ ref('client_risk_categories') }} as clients
where clients.requested_level != clients.risk_level and clients.as_of_date >= {{ redo_from() }}

union all

select
    stated.found_on,
    stated.client_id,
    'category_not_allowed',
    stated.input_table,
    {{ row_key(['client_id'], 'stated') }} || ', from=' || {{ as_text('stated.found_on') }},
    stated.risk_category || ' is ignored: every legal entity is kour, and nobody else is'
from stated_categories as stated
inner join {{ ref('int_margin__accounts') }} as accounts on stated.client_id = accounts.client_id
where
    (stated.risk_category = 'kour') != (accounts.client_type = 'legal_entity')
    and stated.found_on >= {{ redo_from() }}
