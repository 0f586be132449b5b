{{ replaced_by_date('as_of_date', indexes=[['as_of_date']]) }}

{% set values = ['portfolio_value', 'total_assets', 'long_value', 'short_value', 'blocked_value'] %}
{% set margins = {'initial_margin': '', 'minimum_margin': 'min_', 'adjusted_margin': 'adjusted_'} %}

with positions as (
    select
        *,
        counted_value as portfolio_value,
        {{ position_value('planned_quantity', 'price') }} as total_assets,
        case when asset_id != 'RUB' and planned_quantity > 0 then counted_value else 0 end as long_value,
        case when asset_id != 'RUB' and planned_quantity < 0 then counted_value else 0 end as short_value,
        {{ counted_value('blocked_quantity', 'price', 'rate_long') }} as blocked_value
    from {{ ref('int_margin__positions') }}
    where as_of_date >= {{ redo_from() }}
    {{ grouped_in_order('as_of_date, client_id, index_id') }}
),

by_set as (
    select
        as_of_date,
        client_id,
        {% for name in values %}
            {{ complete_sum(name) }} as {{ name }},
        {% endfor %}
        {% for name, prefix in margins.items() %}
            {{ set_margin('index_id', prefix ~ 'long_risk', prefix ~ 'short_risk') }} as {{ name }},
        {% endfor %}
        index_id
    from positions
    group by as_of_date, client_id, index_id
),

totals as (
    select
        {% for name in values + margins | list %}
            {{ complete_sum(name) }} as {{ name }},
        {% endfor %}
        as_of_date,
        client_id
    from by_set
    group by as_of_date, client_id
)

-- A snapshot that holds only futures has no positions, and totals of zero.
select
    clients.as_of_date,
    clients.client_id,
    {% for name in values + margins | list %}
        case when totals.client_id is null then 0 else totals.{{ name }} end as {{ name }},
    {% endfor %}
    clients.risk_category,
    clients.risk_level
from {{ ref('client_risk_categories') }} as clients
left join totals on clients.as_of_date = totals.as_of_date and clients.client_id = totals.client_id
where clients.as_of_date >= {{ redo_from() }}
