{#- The margin variables. In this folder, a clause number is that of "Порядок расчета показателей,
    необходимых для совершения необеспеченных сделок", and a quoted heading is that of a slide of
    "Новые правила маржинальной торговли". An argument is a column, a literal or in brackets. -#}

{% macro margin_rules() %}
    {{ return(choice_var('margin_rules', ['2014', '2019', '2025']) | int) }}
{% endmacro %}


{#- The rate at which a short counts when its asset has no short rate. -#}
{% macro unrated_short_rate() %}
    {% if not modules.re.fullmatch('[0-9]+([.][0-9]+)?', var('margin_unrated_short_rate') | string) %}
        {% do refuse_var('margin_unrated_short_rate', 'a fraction, zero or more') %}
    {% endif %}
    {{ return('cast(' ~ var('margin_unrated_short_rate') ~ ' as ' ~ sql_type('rate') ~ ')') }}
{% endmacro %}
