{#- The package has macros of these names, and must go on using its own. -#}
{% macro money(expression) %}0{% endmacro %}

{% macro divide(dividend, divisor) %}0{% endmacro %}
