{#- Engines number the days of the week differently, but both start a week on Monday. -#}
{% macro is_weekend(day) -%}
    ({{ day }} >= cast(date_trunc('week', {{ day }}) as date) + 5)
{%- endmacro %}


{#- The exchange's usual calendar around each `calendar_date` of `days`: Monday to Friday, with the
    exceptions in the seed. Its longest break, in 2022, was under four weeks. -#}
{% macro usual_days_around(days) %}
    select
        nearby.calendar_date,
        max(case when nearby.other_date <= nearby.calendar_date then nearby.other_date end) as last_usual_day,
        min(case when nearby.other_date > nearby.calendar_date then nearby.other_date end) as next_usual_day
    from (
        select days.calendar_date, days.calendar_date + 7 * weeks.step + weekdays.step as other_date
        from {{ days }} as days
        cross join (values (-4), (-3), (-2), (-1), (0), (1), (2), (3)) as weeks (step)
        cross join (values (1), (2), (3), (4), (5), (6), (7)) as weekdays (step)
    ) as nearby
    left join {{ ref('calendar_exceptions') }} as exceptions on nearby.other_date = exceptions.calendar_date
    where coalesce(exceptions.day_kind = 'trading_day', not {{ is_weekend('nearby.other_date') }})
    group by nearby.calendar_date
{% endmacro %}


{#- Whether a close or a Bank of Russia rate is too old to pass without a warning. The default is
    just longer than the New Year break. -#}
{% macro is_stale(known_on, used_on) -%}
    {{ known_on }} + {{ count_var('market_max_age_days', at_least=0) }} < {{ used_on }}
{%- endmacro %}
