{{ config(enabled=is_family_enabled('margin')) }}

-- No minimum rate is above its initial rate, and D1 is at least D2.
select as_of_date, asset_id
from {{ ref('int_margin__rates') }}
where as_of_date >= {{ tested_from('int_margin__rates') }}
group by as_of_date, asset_id
having
    {% for side in ['long', 'short'] %}
        {{ 'or' if not loop.first }} max(min_rate_{{ side }} - rate_{{ side }}) > 0
        or max(case when risk_level = 1 and not is_knur then round(formula_{{ side }}, 12) end)
        < max(case when risk_level = 3 then round(formula_{{ side }}, 12) end)
    {% endfor %}
