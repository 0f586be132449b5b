{% macro postgres__list_of(number) -%}
    array[cast({{ number }} as numeric)]
{%- endmacro %}


{% macro postgres__list_item(list, position) -%}
    {{ list }}[{{ position }}]
{%- endmacro %}
