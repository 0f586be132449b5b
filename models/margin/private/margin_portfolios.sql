{{ replaced_by_date('as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date', 'status']]) }}
{{ config(post_hook='{{ moex_marts.create_margin_functions() }}') }}

-- What follows from the figures is judged on them as they are shown, to the kopeck.
with rounded as (
    select
        as_of_date,
        client_id,
        risk_category,
        risk_level,
        {{ money('portfolio_value') }} as portfolio_value,
        {{ money('total_assets') }} as total_assets,
        {{ money('long_value') }} as long_value,
        {{ money('short_value') }} as short_value,
        {{ money('blocked_value') }} as blocked_value,
        {{ money('initial_margin') }} as initial_margin,
        {{ money('minimum_margin') }} as minimum_margin,
        {{ money('adjusted_margin') }} as adjusted_margin
    from {{ ref('int_margin__totals') }}
    where as_of_date >= {{ redo_from() }}
)

select
    *,
    {{ margin_status('portfolio_value', 'minimum_margin', 'initial_margin', 'adjusted_margin') }} as status,
    {{ margin_demand('portfolio_value', 'initial_margin') }} as demand,
    {{ sufficiency_level('portfolio_value', 'minimum_margin', 'initial_margin') }} as sufficiency_level,
    {{ npr1('portfolio_value', 'initial_margin', 'blocked_value') }} as npr1,
    {{ npr2('portfolio_value', 'minimum_margin') }} as npr2
from rounded
