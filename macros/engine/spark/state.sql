{#- State is kept in the properties of the model's own table or view, so it goes when they do. A model
    with no state is redone in full, and so are its children. -#}

{% macro spark__prepare_state() %}{% endmacro %}


{% macro spark__open_model(names) %}
    {% do require_spark_settings() %}
    {% set relation = load_relation(this) %}
    {% set is_view = config.get('materialized') == 'moex_view' %}
    {#- A view keeps the columns that its input had, so a staging view is made anew by every build. -#}
    {% set exists = relation is not none and relation.is_view == is_view and model.fqn[1] != 'staging' %}
    {% set states = read_states(names) %}
    {#- Dates cannot be replaced in a table that is laid out another way. -#}
    {% set is_laid_out = is_view or states.get(model.name, {}).get('is_partitioned') == is_partitioned() %}
    {{ return({'exists': exists and is_laid_out, 'is_damaged': false, 'states': states}) }}
{% endmacro %}


{% macro spark__read_states(names) %}
    {% set states = {} %}
    {% for name in names | unique %}
        {% set relation = load_relation(node_relation(project_node(name))) %}
        {% set properties = table_properties(relation) if relation else {} %}
        {% set parts = [] %}
        {% for number in range(properties.get('moex_state.parts', 0) | int) %}
            {% do parts.append(properties['moex_state.' ~ number]) %}
        {% endfor %}
        {% do states.update({name: fromjson(parts | join)}) if parts %}
    {% endfor %}
    {{ return(states) }}
{% endmacro %}


{% macro table_properties(relation) %}
    {{ return(dict(run_query('show tblproperties ' ~ relation).rows | map('list'))) }}
{% endmacro %}


{% macro spark__save_state(relation, state) %}
    {% set state = dict(state, is_partitioned=is_partitioned()) if state and relation.is_table else state %}
    {% do adapter.execute('alter ' ~ relation.type ~ ' ' ~ relation ~ ' set ' ~ state_properties(state)) %}
{% endmacro %}


{#- Some metastores hold 4,000 characters in a property. -#}
{% macro state_properties(state) -%}
    {%- set parts = tojson(state) | batch(4000) | map('join') | list -%}
    tblproperties (
        {%- for part in parts %}'moex_state.{{ loop.index0 }}' = {{ spark_string(part) }}, {% endfor -%}
        'moex_state.parts' = '{{ parts | length }}', 'moex_overwriting' = 'false')
{%- endmacro %}
