{#- PostgreSQL works to as many places as its operand has, so the operand is padded. -#}

{% macro postgres__power_of(base, exponent) -%}
    trim_scale(round(power(round({{ base }}, 20), {{ exponent }}), 16))
{%- endmacro %}


{% macro postgres__square_root(expression) -%}
    trim_scale(round(sqrt(round({{ expression }}, 24)), 20))
{%- endmacro %}


{% macro postgres__whole_quotient(dividend, divisor) -%}
    div({{ dividend }}, {{ divisor }})
{%- endmacro %}
