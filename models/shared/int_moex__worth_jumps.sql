{{ replaced_by_date('found_on', keys=['instrument_id']) }}

-- The continuity of prices, for every family: is a unit's worth in roubles far from what it was the day
-- before? The worth is worked out as margin does it, so the cause may be the price, a split, the face value,
-- the point value or the currency rate. Accrued interest has a check of its own.

with instruments as (
    select instrument_id, instrument_type, currency, is_face_indexed, first_seen_on
    from {{ ref('int_moex__instruments') }}
    where instrument_id = current_id and first_seen_on is not null and instrument_type not in ('fx_swap', 'index')
),

-- Every day with prices since the first use, and the day whose prices were carried into that use.
days as (
    select instruments.*, prices.trade_date, prices.trade_date as found_on
    from instruments
    inner join {{ ref('int_moex__prices') }} as prices
        on instruments.instrument_id = prices.instrument_id and instruments.first_seen_on < prices.trade_date
    where prices.trade_date >= {{ redo_from() }}
    union all
    select instruments.*, carried.trade_date, instruments.first_seen_on
    from instruments
    {{ as_of_join(
        ref('int_moex__prices'), 'carried', {'instrument_id': 'instruments.instrument_id'},
        'trade_date', 'instruments.first_seen_on'
    ) }}
    where carried.trade_date is not null and instruments.first_seen_on >= {{ redo_from() }}
),

both_days as (
    select days.*, days.trade_date - steps.days_back as valued_on, nullif(days.currency, 'RUB') as foreign_currency
    from days
    cross join (values (0), (1)) as steps (days_back)
),

-- An option's price doubles as a matter of course, so only its point value is watched.
parts as (
    select
        both_days.*,
        quote.trade_date as quoted_on,
        case
            when both_days.instrument_type = 'option' then 1
            else abs(coalesce(quote.last_price, quote.close_price, quote.current_price))
        end as price,
        epoch.units_per_share,
        {{ exact(price_unit_value('both_days.instrument_type')) }} as unit_value,
        coalesce(market.rate_rub, cbr.rate_rub) as rate
    from both_days
    {{ join_latest_price(
        'quote', 'both_days.instrument_id', 'both_days.valued_on',
        'coalesce(last_price, close_price, current_price) != 0'
    ) }}
    {{ join_share_epoch('epoch', 'both_days.instrument_id', 'quote.counts_on') }}
    {{ join_price_unit('both_days.instrument_id', 'both_days.instrument_type', 'both_days.valued_on') }}
    {{ join_fx_rate('market', 'market', 'both_days.foreign_currency', 'both_days.valued_on') }}
    {{ join_fx_rate('cbr', 'cbr', 'both_days.foreign_currency', 'both_days.valued_on') }}
),

paired as (
    select
        *,
        lag(quoted_on) over both_sides as quoted_before,
        lag(price) over both_sides as given_price_before,
        lag(units_per_share) over both_sides as units_per_share_before,
        lag(unit_value) over both_sides as unit_value_before,
        lag(rate) over both_sides as rate_before
    from parts
    window both_sides as (partition by instrument_id, trade_date order by valued_on)
),

-- A split explains a new price, and a repayment a lower face value. A fall to a tenth or less is taken for a
-- lost digit. After a year with no price, the id may be another contract's.
explained as (
    select
        *,
        {{ restated_price('given_price_before', 'units_per_share_before', 'units_per_share') }} as price_before,
        case
            when
                instrument_type = 'bond' and not is_face_indexed
                and unit_value < unit_value_before and (10 * unit_value > unit_value_before or unit_value = 0)
                then unit_value
            else unit_value_before
        end as expected_unit_value
    from paired
    where quoted_before >= trade_date - 366
),

-- A part that is unknown on either day is left out of both. So is a rate that is a jump in itself, below.
worths as (
    select
        *,
        {{ exact('price * case when expected_unit_value is null then 1 else unit_value end') }} as worth,
        {{ exact('price_before * coalesce(expected_unit_value, 1)') }} as worth_before,
        coalesce(not {{ is_far('rate', 'rate_before') }}, false) as has_rates
    from explained
),

in_roubles as (
    select
        *,
        case when has_rates then {{ exact('worth * rate') }} else worth end as worth_rub,
        case when has_rates then {{ exact('worth_before * rate_before') }} else worth_before end as worth_rub_before
    from worths
),

-- `part` is what a later day must still be carrying, from `carried_from`, to be in doubt.
jumps as (
    select
        *,
        case
            when {{ is_far('unit_value', 'expected_unit_value') }} then 'unit_value'
            when {{ is_far('price', 'price_before') }} then 'price'
            else 'worth'
        end as part
    from in_roubles
    where {{ is_far('worth_rub', 'worth_rub_before') }}
)

select
    found_on,
    instrument_id,
    part,
    case when part = 'unit_value' then trade_date else quoted_on end as carried_from,
    worth_rub as worth,
    worth_rub_before as worth_before
from jumps

union all

-- A unit of a currency is worth its rate.
select
    rates.rate_date,
    rates.currency,
    rates.source || '_rate',
    rates.rate_date as carried_from,
    {{ exact('rates.rate_rub') }},
    {{ exact('earlier_rate.rate_rub') }}
from {{ ref('int_moex__fx_rates') }} as rates
{{ as_of_join(
    ref('int_moex__fx_rates'), 'earlier_rate', {'currency': 'rates.currency', 'source': 'rates.source'},
    'rate_date', 'rates.rate_date - 1'
) }}
where rates.rate_date >= {{ redo_from() }} and {{ is_far('rates.rate_rub', 'earlier_rate.rate_rub') }}
