{#- `dbt test` checks all history. `dbt build` checks the dates that a model last changed, so that
    the tests of a daily build cost a day too. -#}
{% macro tested_from(model_name) -%}
    date '{{ last_changed_date(model_name) }}'
{%- endmacro %}


{#- For a test that cannot be cut by date: true under `dbt test`, and after a full build. -#}
{% macro is_history_tested(model_name) -%}
    {{ 'true' if last_changed_date(model_name) == beginning() else 'false' }}
{%- endmacro %}


{% macro last_changed_date(model_name) %}
    {% if not execute or flags.WHICH != 'build' %}
        {{ return(beginning()) }}
    {% endif %}
    {% set owner = 'int_moex__input_days' if model_name.startswith('stg_') else model_name %}
    {% for change in read_states([owner]).get(owner, {}).get('changes', []) | reverse %}
        {{ return(change['from'].get('*') or change['from'].get(model_name, end_of_time())) }}
    {% endfor %}
    {{ return(beginning()) }}
{% endmacro %}
