{#- What a model says about how it is kept up to date. docs/architecture.md has the whole story. -#}

{#- A table whose rows for a date depend only on inputs up to that date. A build replaces the rows
    from the earliest date that changed upstream. `indexes` is a list of column lists. -#}
{% macro replaced_by_date(date_column, indexes=[]) %}
    {{- config(
        materialized='moex_table',
        enabled=is_family_enabled(),
        meta={'refresh': 'by_date', 'date_column': date_column, 'indexes': indexes}
    ) -}}
{% endmacro %}


{#- A small table, recomputed and compared with its old rows. Its children redo from the least
    `affects_from` among the rows that differ, or in full if there is no such column. -#}
{% macro recomputed_whole(affects_from=none, indexes=[]) %}
    {{- config(
        materialized='moex_table',
        enabled=is_family_enabled(),
        meta={'refresh': 'whole', 'date_column': affects_from, 'indexes': indexes}
    ) -}}
{% endmacro %}


{#- A view, replaced in place so that views built on it survive. -#}
{% macro kept_as_view() %}
    {{- config(materialized='moex_view', enabled=is_family_enabled()) -}}
{% endmacro %}


{% macro is_family_enabled(family=none) %}
    {{- return((var((family or model.fqn[1]) ~ '_enabled', true) | string | lower) != 'false') -}}
{% endmacro %}


{#- The first date that this build must produce. It compiles to the beginning of time, so compiled
    SQL is the full build; the materialization puts the real date in. -#}
{% macro redo_from() -%}
    date '{{ beginning() }}' /* redo_from */
{%- endmacro %}


{#- SQL that runs only when earlier dates are kept, such as reading opening totals from `this`. -#}
{% macro when_resuming() -%}
    {{ resume_marker() ~ caller().strip().replace('\n', '\n' ~ resume_marker()) }}
{% endmacro %}


{#- An `affects_from` for a table on which no dated row depends. -#}
{% macro no_date() %}{{ return("date '" ~ end_of_time() ~ "'") }}{% endmacro %}

{% macro resume_marker() %}{{ return('-- resuming: ') }}{% endmacro %}

{% macro beginning() %}{{ return('1900-01-01') }}{% endmacro %}

{% macro end_of_time() %}{{ return('9999-12-31') }}{% endmacro %}
