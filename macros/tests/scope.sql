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
    {% set first_dates = last_change('int_moex__input_days' if model_name.startswith('stg_') else model_name)['from'] %}
    {{ return(first_dates.get('*') or first_dates.get(model_name, end_of_time())) }}
{% endmacro %}


{% macro last_change(model_name) %}
    {% set state = read_states([model_name]).get(model_name, {}) if execute and flags.WHICH == 'build' else {} %}
    {{ return(state.get('changes', [{'from': {'*': beginning()}}])[-1]) }}
{% endmacro %}


{#- The rows of a model that are tested: those from `tested_from`, and after a correction only those of
    the ids that it changed. A late trade then costs the tests one account, not 200 days of everybody. -#}
{% macro tested_rows_of(model_name) %}
    {% if not execute %}
        {{ return('true') }}
    {% endif %}
    {% set node = project_node(model_name) %}
    {% set change = last_change(model_name) %}
    {% set dated = date_column_of(node) ~ " >= date '" ~ change['from'].values() | min ~ "'" %}
    {% if not (change.get('is_detailed') and key_columns_of(node)) %}
        {{ return(dated) }}
    {% endif %}

    {% set column = key_columns_of(node)[0] %}
    {% set query %}
        with logged as (
            select first_date, {{ key_kind(column) }} as ids from {{ change_table() }}
            where model = '{{ model_name }}' and change_id = '{{ change.id }}'
        )
        select
            (select min(first_date) from logged where ids is null),
            cast(to_json(array(select distinct unnest(ids) from logged)) as text)
    {% endset %}
    {% set everybody_from, ids = run_query(query).rows[0] %}
    {{ return(
        dated ~ ' and (' ~ date_column_of(node) ~ " >= date '" ~ (everybody_from or end_of_time()) ~ "' or "
        ~ column ~ ' = any(' ~ text_array(fromjson(ids)) ~ '))'
    ) }}
{% endmacro %}
