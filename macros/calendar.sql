{#- Engines number the days of the week differently, but both start a week on Monday. -#}
{% macro is_weekend(day) -%}
    ({{ day }} >= cast(date_trunc('week', {{ day }}) as date) + 5)
{%- endmacro %}


{% macro next_weekday(day) -%}
    case
        when not {{ is_weekend('(' ~ day ~ ' + 1)') }} then {{ day }} + 1
        when not {{ is_weekend('(' ~ day ~ ' + 2)') }} then {{ day }} + 2
        else {{ day }} + 3
    end
{%- endmacro %}


{#- Whether a close or a Bank of Russia rate is too old to pass without a warning. The default is
    just longer than the New Year break. -#}
{% macro is_stale(known_on, used_on) -%}
    {{ known_on }} + {{ count_var('market_max_age_days', at_least=0) }} < {{ used_on }}
{%- endmacro %}
