{#- A decimal has 38 digits. An amount has 10 places and a rate 16, a product has the places of both
    factors, and what does not fit in the digits left is an error. -#}

{% macro spark__exact(expression, places) -%}
    cast({{ expression }} as decimal(38, {{ places }}))
{%- endmacro %}


{#- These two types give a quotient 19 digits on each side of the point. -#}
{% macro spark__divide(dividend, divisor, places) -%}
    {{ exact(exact(dividend, 18) ~ ' / ' ~ exact(divisor, 16), [places, 16] | min) }}
{%- endmacro %}


{% macro spark__whole_quotient(dividend, divisor) -%}
    cast(({{ dividend }}) div ({{ divisor }}) as decimal(20, 0))
{%- endmacro %}


{% macro spark__product_of(expression) -%}
    aggregate(collect_list({{ expression }}), {{ exact('1') }}, (so_far, factor) -> {{ exact('so_far * factor') }})
{%- endmacro %}


{#- Spark has powers in floating point only. Cutting to the 15 places that can be trusted keeps a
    round result round. A square is a product. -#}
{% macro spark__power_of(base, exponent) -%}
    {%- if exponent == '2' -%}
        {{ exact(exact(base, 16) ~ ' * ' ~ exact(base, 16), 16) }}
    {%- else -%}
        {{ exact(exact('power(' ~ base ~ ', ' ~ exponent ~ ')', 15), 16) }}
    {%- endif -%}
{%- endmacro %}


{#- One step of Newton's method, in decimals, mends the last places of the floating-point root. -#}
{% macro spark__square_root(expression) -%}
    {%- set root = exact('sqrt(' ~ expression ~ ')', 16) -%}
    {{ exact('(' ~ root ~ ' + ' ~ exact(expression, 18) ~ ' / greatest(' ~ root ~ ', 1e-16bd)) * 0.5', 16) }}
{%- endmacro %}


{% macro spark__decimal_type(places) -%}
    decimal(38, {{ places }})
{%- endmacro %}
