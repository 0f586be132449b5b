{#- When an input last got a row, for `dbt source freshness`: its latest load time or, with no such
    column, the end of its latest day. An input that is absent or empty is not in use, and one that
    comes from a model is for that model's sources to answer for: both count as fresh. -#}
{% macro last_loaded_at(source_node, relation) %}
    {% set columns = {} %}
    {% if not var('moex_' ~ source_node.name ~ '_model', none) %}
        {% for column in input_columns(source_node.name, relation) %}
            {% do columns.update({column.name | lower: column}) %}
        {% endfor %}
    {% endif %}
    {% set loaded_at = loaded_at_column(source_node.name, relation, columns) %}
    {% set day = columns.get(source_node.config.meta.get('date_column')) %}

    {% if loaded_at and loaded_at.dtype.startswith('timestamp') %}
        {% set latest = 'max(' ~ adapter.quote(loaded_at.name) ~ ')' %}
    {% elif day %}
        {% set latest = 'cast(cast(max(' ~ adapter.quote(day.name) ~ ') as date) + 1 as timestamp)' %}
    {% endif %}
    {{ return('select coalesce(' ~ latest ~ ', now()) from ' ~ relation if latest else 'select now()') }}
{% endmacro %}
