{#- `moex-marts` asks for these settings at login. Plain dbt has no place for that, so it is told. -#}
{% macro postgres__prepare_session() %}
    {% if runs_our_models() %}
        {% set query %}
            select name, current_setting(name), needed
            from (
                values ('default_transaction_isolation', 'read committed'), ('standard_conforming_strings', 'on'), ('array_nulls', 'on')
            ) as needs (name, needed)
            where current_setting(name) != needed
        {% endset %}
        {% for name, found, needed in run_query(query).rows %}
            {% do exceptions.warn(
                'moex_marts: WARNING: with ' ~ name ~ " = '" ~ found ~ "' models may fail. Run: alter role current_user set "
                ~ name ~ " = '" ~ needed ~ "'"
            ) %}
        {% endfor %}
    {% endif %}
{% endmacro %}
