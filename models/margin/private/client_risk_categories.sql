{{ replaced_by_date('as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date']]) }}

{% set has_knur = margin_rules() == 2025 %}

with assigned_days as (
    select
        accounts.golden_id,
        given.effective_date,
        min(given.risk_category) as risk_category,
        max(case when given.risk_category = 'kpur' then given.effective_date end) as kpur_on
    from {{ ref('stg_moex__category_assignments') }} as given
    inner join {{ ref('int_margin__accounts') }} as accounts on given.client_id = accounts.client_id
    where given.risk_category != 'kour'
    group by accounts.golden_id, given.effective_date
),

assignments as (
    select
        golden_id,
        effective_date,
        risk_category,
        lead(effective_date) over in_order as replaced_on,
        min(kpur_on) over in_order as kpur_on
    from assigned_days
    window in_order as (partition by golden_id order by effective_date)
),

requests as (
    select *, lead(requested_on) over (partition by client_id order by requested_on) as replaced_on
    from {{ ref('stg_moex__risk_level_requests') }}
),

-- A test that is met after one snapshot applies from the next.
grounds as (
    select
        snapshots.as_of_date,
        snapshots.client_id,
        accounts.golden_id,
        accounts.client_type,
        accounts.opening_category,
        assignments.risk_category as assigned_category,
        assignments.kpur_on as assigned_on,
        case when tests.net_assets_met_on < snapshots.as_of_date then tests.net_assets_met_on end as net_assets_on,
        case when tests.experience_met_on < snapshots.as_of_date then tests.experience_met_on end as experience_on,
        case
            when {{ has_knur | lower }} and accounts.qualified_investor_since <= snapshots.as_of_date
                then accounts.qualified_investor_since
        end as qualified_investor_on,
        tests.test_met,
        tests.net_assets,
        tests.balance_assets,
        tests.has_service,
        tests.trade_days
    from {{ ref('int_margin__snapshots') }} as snapshots
    inner join {{ ref('int_margin__accounts') }} as accounts on snapshots.client_id = accounts.client_id
    left join {{ ref('int_margin__kpur_tests') }} as tests
        on
            snapshots.as_of_date = tests.as_of_date
            and accounts.golden_id = tests.golden_id
            and tests.as_of_date >= {{ redo_from() }}
    left join assignments
        on
            accounts.golden_id = assignments.golden_id
            and {{ is_within('snapshots.as_of_date', 'assignments.effective_date', 'assignments.replaced_on') }}
    where snapshots.as_of_date >= {{ redo_from() }}
),

-- KPUR is never withdrawn, so the earliest ground stands.
promoted as (
    select
        *,
        case
            when client_type = 'individual' and coalesce(opening_category, '') != 'kpur'
                then least(assigned_on, net_assets_on, experience_on, qualified_investor_on)
        end as qualified_on
    from grounds
),

categorised as (
    select
        *,
        case
            when client_type = 'legal_entity' then 'kour'
            when opening_category = 'kpur' or qualified_on is not null then 'kpur'
            else {{ "coalesce(assigned_category, opening_category, 'knur')" if has_knur else "'ksur'" }}
        end as risk_category,
        case
            when client_type = 'legal_entity' then 'legal_entity'
            when opening_category = 'kpur' then 'from_start'
            {% for ground in ['assigned', 'qualified_investor', 'net_assets', 'experience'] %}
                when qualified_on = {{ ground }}_on then '{{ ground }}'
            {% endfor %}
            {% if has_knur %}
                when assigned_category is not null then 'assigned'
                when opening_category is not null then 'from_start'
            {% endif %}
            else 'default'
        end as category_basis
    from promoted
)

select
    categorised.as_of_date,
    categorised.client_id,
    categorised.golden_id,
    categorised.risk_category,
    categorised.category_basis,
    categorised.qualified_on,
    coalesce(granted.risk_level, standard.risk_level) as risk_level,
    requests.risk_level as requested_level,
    categorised.test_met,
    categorised.net_assets,
    categorised.balance_assets,
    categorised.has_service,
    categorised.trade_days
from categorised
left join {{ ref('moex_marts', 'margin_risk_levels') }} as standard
    on categorised.risk_category = standard.risk_category and standard.is_default
left join requests
    on
        categorised.client_id = requests.client_id
        and {{ is_within('categorised.as_of_date', 'requests.requested_on', 'requests.replaced_on') }}
left join {{ ref('moex_marts', 'margin_risk_levels') }} as granted
    on
        categorised.risk_category = granted.risk_category
        and requests.risk_level = granted.risk_level
        and (requests.is_bank_approved or not granted.needs_approval)
