{{ replaced_by_date('trade_date', indexes=[['trade_date']], keys=['instrument_id']) }}

-- "Алгоритм расчета": the holding (объём владения), Poss = MAX(Buy - Sell; 0), on each person's running total.
-- Adding up each day's change in it gives the sum over persons without a person-by-security-by-day grid.
with changes as (
    select
        trade_date,
        instrument_id,
        sum(greatest(running_units, 0) - greatest(running_units - net_units, 0)) as units_change,
        sum(
            case when running_units > 0 then 1 else 0 end
            - case when running_units - net_units > 0 then 1 else 0 end
        ) as holders_change
    from {{ ref('int_portfolio__positions') }}
    where trade_date >= {{ redo_from() }}
    group by trade_date, instrument_id
    {% call when_resuming() %}
    union all
    select trade_date, instrument_id, units, holder_count
    from {{ this }}
    where trade_date = (
        select max(trade_date) from {{ ref('int_moex__calendar') }} where trade_date < {{ redo_from() }}
    )
    {% endcall %}
),

days as (
    select calendar.trade_date, held.instrument_id
    from (select instrument_id, min(trade_date) as held_from from changes group by instrument_id) as held
    inner join {{ ref('int_moex__calendar') }} as calendar on held.held_from <= calendar.trade_date
    where calendar.has_data
),

running as (
    select
        days.trade_date,
        days.instrument_id,
        sum(changes.units_change) over to_date as units,
        cast(sum(changes.holders_change) over to_date as integer) as holder_count
    from days
    left join changes on days.trade_date = changes.trade_date and days.instrument_id = changes.instrument_id
    window to_date as (partition by days.instrument_id order by days.trade_date rows unbounded preceding)
)

select trade_date, instrument_id, units, holder_count
from running
where units > 0
