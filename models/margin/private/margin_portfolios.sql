{{ replaced_by_date('as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date', 'status']]) }}
{{ config(post_hook='{{ moex_marts.create_margin_functions() }}') }}

-- What follows from the figures is judged on them as they are shown, to the kopeck.
with rounded as (
    select
        as_of_date,
        client_id,
        risk_category,
        risk_level,
        {% for name in [
            'portfolio_value', 'total_assets', 'long_value', 'short_value', 'blocked_value',
            'initial_margin', 'minimum_margin', 'adjusted_margin',
        ] %}
            {{ money(name) }} as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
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
