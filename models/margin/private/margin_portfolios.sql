{{ replaced_by_date(
    'as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date', 'status']],
    keys=['client_id'], same_day=['int_margin__totals', 'int_margin__doubts']
) }}
{{ restated(key=['as_of_date', 'client_id'], built='stored_days') }}
{{ config(post_hook='{{ moex_marts.create_margin_functions() }}') }}

-- QUIK's table "Клиентский портфель": status (статус), demand (требование) and sufficiency level (УДС).
with doubts as (
    {{ doubts_by_account(ref('int_margin__doubts')) }}
),

-- What follows from the figures is judged on them as they are shown, to the kopeck.
rounded as (
    select
        as_of_date,
        client_id,
        risk_category,
        risk_level,
        {{ margin_rules_on('as_of_date') }} as margin_rules,
        {{ money('portfolio_value') }} as portfolio_value,
        {{ money('total_assets') }} as total_assets,
        {{ money('settled_assets') }} as settled_assets,
        {{ money('long_value') }} as long_value,
        {{ money('short_value') }} as short_value,
        {{ money('blocked_value') }} as blocked_value,
        {{ money('unblocked_roubles') }} as unblocked_roubles,
        {{ money('initial_margin') }} as initial_margin,
        {{ money('minimum_margin') }} as minimum_margin,
        {{ money('adjusted_margin') }} as adjusted_margin
    from {{ ref('int_margin__totals') }}
    where as_of_date >= {{ redo_from() }}
    {{ computed_once_in_view() }}
),

-- From 2025 the value must cover the blocked assets too, as in НПР1. The minimum margin, like НПР2, ignores them.
required as (
    select
        *,
        initial_margin + {{ withheld_value('blocked_value', 'margin_rules') }} as initial_cover,
        adjusted_margin + {{ withheld_value('blocked_value', 'margin_rules') }} as adjusted_cover,
        {{ free_funds('portfolio_value', 'adjusted_margin', 'blocked_value', 'margin_rules') }} as free_funds
    from rounded
),

portfolios as (
    select required.*, doubts.doubts
    from required
    left join doubts on required.as_of_date = doubts.as_of_date and required.client_id = doubts.client_id
)

select
    as_of_date,
    client_id,
    risk_category,
    risk_level,
    portfolio_value,
    total_assets,
    long_value,
    short_value,
    blocked_value,
    initial_margin,
    minimum_margin,
    adjusted_margin,
    {{ margin_status('portfolio_value', 'minimum_margin', 'initial_cover', 'adjusted_cover') }} as status,
    {{ margin_demand('portfolio_value', 'initial_cover') }} as demand,
    {{ sufficiency_level('portfolio_value', 'minimum_margin', 'initial_margin') }} as sufficiency_level,
    {{ npr1('portfolio_value', 'initial_margin', 'blocked_value', 'margin_rules') }} as npr1,
    {{ npr2('portfolio_value', 'minimum_margin') }} as npr2,
    doubts,
    margin_rules,
    case when free_funds is not null then greatest(0.00, least(unblocked_roubles, free_funds)) end as withdrawable_rub,
    settled_assets
from portfolios
