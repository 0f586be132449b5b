{#- Variables are checked as they are read: a mistyped one must not pick a default in silence. -#}

{% macro choice_var(name, choices) %}
    {% set value = var(name) | string | lower %}
    {% if value not in choices %}
        {% do refuse_var(name, 'one of ' ~ choices | join(', ')) %}
    {% endif %}
    {{ return(value) }}
{% endmacro %}


{% macro flag_var(name) %}
    {{ return(choice_var(name, ['true', 'false']) == 'true') }}
{% endmacro %}


{% macro choices_var(name, choices) %}
    {% set values = [var(name)] if var(name) is string else var(name) %}
    {% if not values or values is not iterable or (execute and values | reject('in', choices) | list) %}
        {% do refuse_var(name, 'a list of some of ' ~ choices | join(', ')) %}
    {% endif %}
    {{ return(values) }}
{% endmacro %}


{% macro count_var(name, at_least=1) %}
    {% if not modules.re.fullmatch('[0-9]+', var(name) | string) or var(name) | int < at_least %}
        {% do refuse_var(name, 'a whole number, ' ~ at_least ~ ' or more') %}
    {% endif %}
    {{ return(var(name) | int) }}
{% endmacro %}


{% macro date_var(name) %}
    {% if not modules.re.fullmatch('[0-9]{4}-[0-9]{2}-[0-9]{2}', var(name) | string) %}
        {% do refuse_var(name, 'a date, YYYY-MM-DD') %}
    {% endif %}
    {{ return("date '" ~ var(name) ~ "'") }}
{% endmacro %}


{% macro refuse_var(name, expected) %}
    {% do exceptions.raise_compiler_error(
        'The variable ' ~ name ~ ' must be ' ~ expected ~ ', not ' ~ var(name) ~ '.'
    ) %}
{% endmacro %}
