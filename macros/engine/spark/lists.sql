{#- The cast lets the list hold nulls, as one that has been added to may: a recursion's types must agree. -#}
{% macro spark__list_of(number) -%}
    cast(array({{ number }}) as array<{{ sql_type('numeric') }}>)
{%- endmacro %}


{% macro spark__list_item(list, position) -%}
    element_at({{ list }}, cast({{ position }} as integer))
{%- endmacro %}
