{{ kept_as_view() }}
{{ config(pre_hook='{{ moex_marts.create_warning_tables() }}') }}

{% for inputs in ['reference', 'trading', 'market', 'margin'] %}
    {{ 'union all' if not loop.first }}
    select severity, check_name, input_table, row_key, message
    from {{ ref('int_quality__' ~ inputs ~ '_issues') }}
{% endfor %}

{% for warnings in warning_tables() %}
    union all
    select 'warning' as severity, check_name, input_table, row_key, message
    from {{ warnings }}
{% endfor %}
