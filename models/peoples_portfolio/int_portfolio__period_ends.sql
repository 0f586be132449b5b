{{ recomputed_whole(affects_from='trade_date') }}

with days as (
    select
        calendar.trade_date,
        last_day.last_data_day,
        lead(calendar.trade_date) over (order by calendar.trade_date) as next_trade_date
    from {{ ref('int_moex__calendar') }} as calendar
    cross join {{ ref('int_moex__last_data_day') }} as last_day
)

-- A period is complete when the calendar goes on beyond it, or when the calendar stops in it and
-- the last data day is its last calendar day.
{% for period_type in ['month', 'quarter', 'year'] %}
    {% set period_of = "date_trunc('" ~ period_type ~ "', %s)" %}
    select '{{ period_type }}' as period_type, trade_date
    from days
    where
        {{ period_of % 'coalesce(next_trade_date, last_data_day + 1)' }} > {{ period_of % 'trade_date' }}
        and (next_trade_date is not null or {{ period_of % 'last_data_day' }} = {{ period_of % 'trade_date' }})
    {{ 'union all' if not loop.last }}
{% endfor %}
