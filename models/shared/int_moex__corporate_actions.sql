{{ recomputed_whole(affects_from='event_date', keys=['instrument_id', 'new_instrument_id']) }}

-- An action may be loaded years ahead, as a bond's maturity is. It waits until the data reaches it.
with in_effect as (
    select distinct
        given.instrument_id,
        dates.trade_date as event_date,
        given.action,
        given.price,
        given.new_instrument_id,
        given.shares_before,
        given.shares_after,
        -- An expiry comes after its day's trades, and a conversion before them.
        case when given.action = 'expiry' then dates.trade_date else dates.trade_date - 1 end as traded_to
    from {{ ref('int_moex__listed_actions') }} as given
    inner join {{ ref('int_moex__dates') }} as dates on given.effective_date = dates.calendar_date
    cross join {{ ref('int_moex__last_data_day') }} as last_day
    where given.effective_date <= last_day.last_data_day
)

select
    in_effect.instrument_id,
    in_effect.event_date,
    in_effect.instrument_id || ' ' || {{ as_text('in_effect.event_date') }} as event_id,
    in_effect.action,
    in_effect.price,
    in_effect.new_instrument_id,
    -- The ratio is from the old shares as they last traded to the new shares of event_date.
    {{ exact('in_effect.shares_before * old_epoch.units_per_share') }} as units_before,
    {{ exact('in_effect.shares_after * new_epoch.units_per_share') }} as units_after,
    -- An id may be used again, so an action ends only what has come since the one before it.
    coalesce(lag(in_effect.event_date) over in_order, date '{{ beginning() }}') as previous_event_date,
    coalesce(lag(in_effect.traded_to) over in_order + 1, date '{{ beginning() }}') as traded_from,
    in_effect.traded_to
from in_effect
{{ join_share_epoch('old_epoch', 'in_effect.instrument_id', 'in_effect.traded_to') }}
{{ join_share_epoch('new_epoch', 'in_effect.new_instrument_id', 'in_effect.event_date') }}
window in_order as (partition by in_effect.instrument_id order by in_effect.event_date)
