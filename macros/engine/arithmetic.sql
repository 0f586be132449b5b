{#- Decimal arithmetic that engines spell differently, or do in floating point unless told. -#}

{#- A power of a number that is not negative, to at least 16 places. -#}
{% macro power_of(base, exponent) %}
    {{- return(adapter.dispatch('power_of', 'moex_marts')(base, exponent)) -}}
{% endmacro %}

{#- A square root, to at least 16 places. -#}
{% macro square_root(expression) %}
    {{- return(adapter.dispatch('square_root', 'moex_marts')(expression)) -}}
{% endmacro %}

{#- The whole part of a quotient, towards zero. The floor of a rounded quotient can be one too many. -#}
{% macro whole_quotient(dividend, divisor) %}
    {{- return(adapter.dispatch('whole_quotient', 'moex_marts')(dividend, divisor)) -}}
{% endmacro %}
