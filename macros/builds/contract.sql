{#- Holds a model to the columns and types in its YAML, before it replaces the old table.
    dbt's enforced contracts turn CREATE TABLE AS into INSERT, which has no parallel plan. -#}
{% macro check_contract(relation) %}
    {% set declared = [] %}
    {% for column in model.columns.values() if column.data_type %}
        {% do declared.append(column.name ~ ' ' ~ column.data_type) %}
    {% endfor %}
    {% set actual = column_types(relation) if declared else [] %}
    {% if actual | sort != declared | sort %}
        {% do exceptions.raise_compiler_error(
            model.name ~ ' breaks its contract. Declared but not built: '
            ~ declared | reject('in', actual) | list ~ '. Built but not declared: '
            ~ actual | reject('in', declared) | list ~ '.'
        ) %}
    {% endif %}
{% endmacro %}
