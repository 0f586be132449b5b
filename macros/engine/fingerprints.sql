{#- A 32-bit hash of one value, cheap enough to take and add up for every input row. -#}
{% macro short_hash_of(expression) %}
    {{- return(adapter.dispatch('short_hash_of', 'moex_marts')(expression)) -}}
{% endmacro %}

{% macro postgres__short_hash_of(expression) -%}
    hash_record(row({{ expression }}))
{%- endmacro %}

{% macro spark__short_hash_of(expression) -%}
    hash({{ expression }})
{%- endmacro %}
