{{ replaced_by_date('as_of_date', indexes=[['as_of_date', 'asset_id']]) }}

{% set history = ref('int_margin__rate_history') %}

with assets as (
    select as_of_date, asset_id
    from {{ ref('int_margin__assets') }}
    where as_of_date >= {{ redo_from() }}
),

houses as (
    select distinct asset_id, source_id from {{ history }}
    where not is_brokers
),

-- 1.2.1: each house's latest rates, converted to two days, and of those the larger for each side.
clearing as (
    select
        assets.as_of_date,
        assets.asset_id,
        max(house.rate_long) as unconverted_long,
        max(house.rate_short) as unconverted_short,
        max({{ d2_long('house.rate_long', 'house.horizon_days') }}) as d2_long,
        max({{ d2_short('house.rate_short', 'house.horizon_days') }}) as d2_short
    from assets
    left join houses on assets.asset_id = houses.asset_id
    {{ as_of_join(
        history, 'house', {'asset_id': 'houses.asset_id', 'source_id': 'houses.source_id'},
        'effective_date', 'assets.as_of_date'
    ) }}
    group by assets.as_of_date, assets.asset_id
),

levels as (
    select risk_level, is_knur
    from (
        values
        {% if margin_rules() == 2025 %}(0, true), (1, true), {% endif %}(0, false), (1, false), (3, false), (5, false), (8, false)
    ) as levels (risk_level, is_knur)
),

offered as (
    select
        clearing.as_of_date,
        clearing.asset_id,
        levels.risk_level,
        levels.is_knur,
        {% for side, d1 in [('long', d1_long), ('short', d1_short)] %}
            broker.rate_{{ side }} as broker_{{ side }},
            broker.min_rate_{{ side }} as broker_min_{{ side }},
            case
                when levels.risk_level = 1 then {{ d1('clearing.d2_' ~ side) }}
                when levels.risk_level in (3, 5) then clearing.d2_{{ side }}
                when levels.risk_level = 8 then clearing.unconverted_{{ side }}
            end as formula_{{ side }},
        {% endfor %}
        case
            when clearing.asset_id = 'RUB' then 'rouble'
            when levels.risk_level = 0 then 'level_0'
            when broker.effective_date is not null then 'broker'
            {% if flag_var('margin_broker_list_decides') %}
                when
                    count(broker.effective_date) over (partition by clearing.as_of_date, clearing.asset_id) = 0
                    and clearing.as_of_date >= (
                        select min(listed.effective_date) from {{ history }} as listed
                        where listed.is_brokers
                    )
                    then 'not_listed'
            {% endif %}
            when clearing.d2_long is not null then 'clearing'
            else 'no_rate'
        end as rate_source
    from clearing
    cross join levels
    {{ as_of_join(
        history, 'broker', {'asset_id': 'clearing.asset_id', 'source_id': "'level ' || " ~ as_text('levels.risk_level')},
        'effective_date', 'clearing.as_of_date'
    ) }}
),

chosen as (
    select
        {% for side in ['long', 'short'] %}
            case rate_source
                when 'rouble' then 0
                when 'broker' then broker_{{ side }}
                when 'clearing' then formula_{{ side }}
            end as level_{{ side }},
        {% endfor %}
        *
    from offered
),

-- A long rate of 1 lends nothing, and is shown as none.
initial as (
    select
        *,
        nullif(case when is_knur then {{ knur_long('level_long') }} else level_long end, 1) as rate_long,
        case when is_knur then {{ knur_short('level_short') }} else level_short end as rate_short
    from chosen
)

select
    as_of_date,
    asset_id,
    risk_level,
    is_knur,
    rate_source,
    rate_long,
    rate_short,
    {% for side, formula in [('long', min_rate_long), ('short', min_rate_short)] %}
        {% if margin_rules() == 2014 %}
            coalesce(
                case when rate_source = 'broker' and rate_{{ side }} is not null then broker_min_{{ side }} end,
                {{ formula('rate_' ~ side) }}
            ) as min_rate_{{ side }},
        {% else %}
            {{ formula('rate_' ~ side) }} as min_rate_{{ side }},
        {% endif %}
    {% endfor %}
    formula_long,
    formula_short
from initial
