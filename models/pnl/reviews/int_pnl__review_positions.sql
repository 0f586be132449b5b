{{ replaced_by_date('settled_on', keys=['review_id', 'instrument_id']) }}

-- Footnote 4: the valuation price (расчётная цена) of what is open when the period ends.
with totals as (
    select review_id, instrument_id, max(bought_to) as bought_units, max(sold_to) as sold_units
    from {{ ref('int_pnl__review_trades') }}
    where settled_on >= {{ redo_from() }}
    group by review_id, instrument_id
),

positions as (
    select
        totals.*,
        totals.bought_units > totals.sold_units as is_long,
        reviews.settled_on,
        reviews.period_end,
        reviews.report_date,
        reviews.last_trading_day,
        reviews.destabilised_at,
        reviews.price_side,
        epoch.instrument_type,
        epoch.currency,
        epoch.units_per_share,
        {{ is_security('epoch.instrument_type') }} as is_security
    from totals
    inner join {{ ref('int_pnl__reviews') }} as reviews on totals.review_id = reviews.review_id
    {{ join_share_epoch('epoch', 'totals.instrument_id', 'reviews.period_end') }}
),

open_positions as (
    select * from positions where bought_units != sold_units
),

-- Footnote 4: within 30 minutes of the destabilising action, the current price for a security and
-- the middle of the candle for anything else. The action's own minute is on neither side.
candles as (
    select
        held.review_id,
        held.instrument_id,
        minutes.started_at,
        case when dates.day_kind = 'session' then dates.trade_date end as session_counts_on,
        case when held.is_security then 'candle_current' else 'candle_mid' end as valuation_source,
        case
            when held.is_security then minutes.current_price
            else {{ divide('minutes.high_price + minutes.low_price', '2') }}
        end as price,
        row_number() over (
            partition by held.review_id, held.instrument_id
            order by minutes.started_at desc, minutes.instrument_id asc
        ) as recency
    from open_positions as held
    inner join {{ ref('int_moex__instruments') }} as ids on held.instrument_id = ids.current_id
    inner join {{ ref('stg_moex__candles') }} as minutes
        on
            ids.instrument_id = minutes.instrument_id
            and minutes.started_at between held.destabilised_at - interval '30' minute
            and held.destabilised_at + interval '30' minute
    left join {{ ref('int_moex__dates') }} as dates on cast(minutes.started_at as date) = dates.calendar_date
    where
        case held.price_side
            when 'after' then minutes.started_at > held.destabilised_at
            else minutes.started_at < held.destabilised_at
        end
        and (minutes.current_price is not null or not held.is_security)
),

-- What was open at period_end may expire or convert before the report. It is then worth the price
-- of its expiry, or what it has become.
later_actions as (
    select
        held.review_id,
        held.instrument_id,
        held.is_long,
        paths.action,
        paths.price as expiry_price,
        paths.origin_units,
        coalesce(paths.new_instrument_id, paths.instrument_id) as heir_id,
        coalesce(paths.new_units, paths.units) as heir_units,
        case when paths.action = 'expiry' then paths.event_date else held.last_trading_day end as valued_on,
        row_number() over (partition by held.review_id, held.instrument_id order by paths.hop desc) as recency
    from open_positions as held
    inner join {{ ref('int_moex__action_paths') }} as paths
        on
            held.instrument_id = paths.origin_id
            and held.period_end >= paths.origin_previous_date
            and held.period_end < paths.origin_date
            and held.report_date > paths.event_date
),

heirs as (
    select
        later.*,
        epoch.currency as heir_currency,
        cbr.rate_rub as heir_rate,
        {{ exact('later.origin_units * epoch.units_per_share') }} as units_given,
        case
            when later.action = 'expiry' then later.expiry_price
            else {{ valuation_price('quote', 'later.is_long') }}
        end as heir_price,
        {{ price_unit_value('epoch.instrument_type') }} as heir_unit_value
    from later_actions as later
    {{ join_share_epoch('epoch', 'later.heir_id', 'later.valued_on') }}
    {{ join_price_unit('later.heir_id', 'epoch.instrument_type', 'later.valued_on') }}
    {{ join_fx_rate('cbr', 'cbr', 'epoch.currency', 'later.valued_on') }}
    left join {{ ref('int_moex__prices') }} as quote
        on later.heir_id = quote.instrument_id and later.valued_on = quote.trade_date
    where later.recency = 1
),

chosen as (
    select
        held.*,
        candles.started_at as valued_at,
        candles.session_counts_on,
        candles.price as candle_price,
        candles.valuation_source as candle_source,
        heirs.action,
        heirs.heir_id,
        heirs.heir_price,
        heirs.heir_units,
        heirs.heir_currency,
        heirs.heir_rate,
        heirs.units_given,
        {{ exact('heirs.heir_price * heirs.heir_unit_value') }} as heir_share_value,
        coalesce(cast(candles.started_at as date), heirs.valued_on, held.last_trading_day) as valued_on
    from open_positions as held
    left join candles
        on held.review_id = candles.review_id and held.instrument_id = candles.instrument_id and candles.recency = 1
    left join heirs on held.review_id = heirs.review_id and held.instrument_id = heirs.instrument_id
),

quoted as (
    select
        chosen.*,
        epoch.units_per_share as valued_units_per_share,
        {{ price_unit_value('chosen.instrument_type') }} as price_unit_value,
        {{ valuation_price('quote', 'chosen.is_long') }} as daily_price,
        {{ valuation_source('quote', 'chosen.is_long') }} as daily_source,
        {{ exact('chosen.heir_units * epoch.units_per_share') }} as units_received,
        case
            when chosen.heir_currency = chosen.currency then chosen.heir_share_value
            else {{ divide('chosen.heir_share_value * chosen.heir_rate', 'cbr.rate_rub') }}
        end as heir_share_value_here
    from chosen
    {{ join_share_epoch('epoch', 'chosen.instrument_id', 'coalesce(chosen.session_counts_on, chosen.valued_on)') }}
    {{ join_price_unit('chosen.instrument_id', 'chosen.instrument_type', 'chosen.valued_on') }}
    {{ join_fx_rate('cbr', 'cbr', 'chosen.currency', 'chosen.valued_on') }}
    left join {{ ref('int_moex__prices') }} as quote
        on chosen.instrument_id = quote.instrument_id and chosen.valued_on = quote.trade_date
),

valuations as (
    select
        *,
        case
            when candle_price is not null then candle_price
            when action is null then daily_price
            when heir_id = instrument_id then heir_price
            else {{ exact(divide('heir_share_value_here * units_received', 'units_given * price_unit_value', 16)) }}
        end as valuation_price
    from quoted
)

select
    positions.settled_on,
    positions.review_id,
    positions.instrument_id,
    positions.currency,
    positions.bought_units,
    positions.sold_units,
    positions.units_per_share,
    valuations.valued_on,
    valuations.valued_at,
    valuations.valuation_price,
    case
        when valuations.valuation_price is not null
            then coalesce(valuations.candle_source, valuations.action, valuations.daily_source)
    end as valuation_source,
    valuations.destabilised_at is not null and valuations.candle_price is null as is_candle_missing,
    coalesce(valuations.heir_id, positions.instrument_id) as valued_id,
    valuations.valued_units_per_share,
    valuations.price_unit_value
from positions
left join valuations
    on positions.review_id = valuations.review_id and positions.instrument_id = valuations.instrument_id
