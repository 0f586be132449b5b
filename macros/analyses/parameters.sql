{#- Switches an analysis off with its family, and on engines other than PostgreSQL. -#}
{% macro analysis_of(family) %}
    {{- config(enabled=is_family_enabled(family) and target.type == 'postgres') -}}
{% endmacro %}


{#- A parameter of an analysis: the session's setting moex.<name>, else the dbt variable
    analysis_<name>, else the SQL expression `default`. A setting needs no new compilation, and its
    value is never part of the query's text. -#}
{% macro parameter(name, type_name, default='null') -%}
    {%- set given = var('analysis_' ~ name, none) -%}
    coalesce(
        cast(nullif(current_setting('moex.{{ name }}', true), '') as {{ type_name }}),
        {{ default if given is none else 'cast(' ~ quoted_list([given]) ~ ' as ' ~ type_name ~ ')' }}
    )
{%- endmacro %}


{#- The latest date in a mart that is not after the parameter of the column's name. -#}
{% macro latest_day(mart, column, name=none) -%}
    (
        select max(latest.{{ column }}) from {{ ref(mart) }} as latest
        where latest.{{ column }} <= {{ parameter(name or column, 'date', "date '" ~ end_of_time() ~ "'") }}
    )
{%- endmacro %}
