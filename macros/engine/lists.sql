{#- A list of numbers, for a recursive query that must remember more than its last row. Both engines
    add to one with array_append. -#}

{% macro list_of(number) %}
    {{- return(adapter.dispatch('list_of', 'moex_marts')(number)) -}}
{% endmacro %}

{#- `position` counts from 1. -#}
{% macro list_item(list, position) %}
    {{- return(adapter.dispatch('list_item', 'moex_marts')(list, position)) -}}
{% endmacro %}
