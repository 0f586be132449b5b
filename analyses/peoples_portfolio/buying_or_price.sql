{{ analysis_of('peoples_portfolio') }}

{% set last_day = latest_day('int_moex__calendar', 'trade_date', 'period_end') %}

with period as (
    select min(day_number) as first_number, max(day_number) as last_number
    from {{ ref('int_moex__calendar') }}
    where
        has_data
        and trade_date <= {{ last_day }}
        and trade_date >= {{ parameter('period_start', 'date') }}
),

-- Units are not changed by a split, so a split is neither buying nor price.
held as (
    select calendar.day_number, daily.instrument_id, daily.value_rub, holdings.units
    from {{ ref('peoples_portfolio_daily') }} as daily
    inner join {{ ref('int_portfolio__holdings') }} as holdings
        on daily.trade_date = holdings.trade_date and daily.instrument_id = holdings.instrument_id
    inner join {{ ref('int_moex__calendar') }} as calendar on daily.trade_date = calendar.trade_date
    inner join period on calendar.day_number between period.first_number - 1 and period.last_number
),

-- Price is what yesterday's holding gained today. The rest of the change is buying, at each day's
-- close; a holding that is sold out leaves at its last close in the mart.
by_instrument as (
    select
        today.instrument_id,
        {{ complete_sum('case when today.day_number < period.first_number then today.value_rub else 0 end') }}
            as opening_value,
        {{ money(complete_sum(
            'case when yesterday.units is null then 0 else '
            ~ divide('today.value_rub * yesterday.units', 'today.units') ~ ' - yesterday.value_rub end'
        )) }} as price_change,
        {{ complete_sum('case when today.day_number = period.last_number then today.value_rub else 0 end') }}
            as closing_value
    from held as today
    cross join period
    left join held as yesterday
        on today.instrument_id = yesterday.instrument_id and today.day_number = yesterday.day_number + 1
    group by today.instrument_id
)

select
    coalesce(instrument_id, '(all)') as instrument_id,
    {{ money(complete_sum('opening_value')) }} as opening_value,
    {{ money(complete_sum('closing_value - opening_value - price_change')) }} as net_buying,
    {{ complete_sum('price_change') }} as price_change,
    {{ money(complete_sum('closing_value')) }} as closing_value
from by_instrument
group by rollup (instrument_id)
having count(*) > 0
order by grouping(instrument_id) desc, sum(closing_value) desc nulls first, 1 asc
