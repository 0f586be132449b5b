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

{#- Which of 1,024 buckets an account falls in. -#}
{% macro bucket_of(client_id) %}
    {{- return(adapter.dispatch('bucket_of', 'moex_marts')(client_id)) -}}
{% endmacro %}

{% macro postgres__bucket_of(client_id) -%}
    (hashtext({{ client_id }} collate "C") & 1023)
{%- endmacro %}

{% macro spark__bucket_of(client_id) -%}
    (hash({{ client_id }}) & 1023)
{%- endmacro %}
