{{ replaced_by_date('as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date']]) }}

-- These sums need no rates, so the category, which decides the rates, can be judged from them.
with valued as (
    select
        {% for quantity, value in [('planned_quantity', 'planned_value'), ('balance_quantity', 'balance_value')] %}
            case
                when {{ is_outside_margin('assets.asset_type') }} then 0
                else {{ position_value('planned.' ~ quantity, 'assets.price') }}
            end as {{ value }},
        {% endfor %}
        planned.as_of_date,
        planned.client_id
    from {{ ref('int_margin__planned') }} as planned
    inner join {{ ref('int_margin__assets') }} as assets
        on planned.as_of_date = assets.as_of_date and planned.asset_id = assets.asset_id
    where
        planned.is_in_snapshot
        and planned.as_of_date >= {{ redo_from() }}
        and assets.as_of_date >= {{ redo_from() }}
)

select
    as_of_date,
    client_id,
    {{ complete_sum('planned_value') }} as net_assets,
    {{ complete_sum('balance_value') }} as balance_assets
from valued
group by as_of_date, client_id
