{{ replaced_by_date('settled_on') }}

with totals as (
    select review_id, instrument_id, max(bought_to) as bought_units, max(sold_to) as sold_units
    from {{ ref('int_pnl__review_trades') }}
    where settled_on >= {{ redo_from() }}
    group by review_id, instrument_id
),

positions as (
    select
        totals.*,
        reviews.settled_on,
        reviews.last_trading_day,
        reviews.destabilised_at,
        reviews.price_side,
        epoch.instrument_type,
        epoch.currency,
        epoch.units_per_share
    from totals
    inner join {{ ref('int_pnl__reviews') }} as reviews on totals.review_id = reviews.review_id
    {{ join_share_epoch('epoch', 'totals.instrument_id', 'reviews.period_end') }}
),

-- Footnote 4: within 30 minutes of the destabilising action, the current price for a security and
-- the middle of the candle for anything else. The action's own minute is on neither side.
candles as (
    select
        positions.review_id,
        positions.instrument_id,
        cast(minutes.started_at as date) as valued_on,
        case when {{ is_security('positions.instrument_type') }} then 'candle_current' else 'candle_mid' end
            as valuation_source,
        case
            when {{ is_security('positions.instrument_type') }} then minutes.current_price
            else {{ divide('minutes.high_price + minutes.low_price', '2') }}
        end as price,
        row_number() over (
            partition by positions.review_id, positions.instrument_id
            order by minutes.started_at desc, minutes.instrument_id asc
        ) as recency
    from positions
    inner join {{ ref('int_moex__instruments') }} as ids on positions.instrument_id = ids.current_id
    inner join {{ ref('stg_moex__candles') }} as minutes
        on
            ids.instrument_id = minutes.instrument_id
            and minutes.started_at between positions.destabilised_at - interval '30' minute
            and positions.destabilised_at + interval '30' minute
    where
        case positions.price_side
            when 'after' then minutes.started_at > positions.destabilised_at
            else minutes.started_at < positions.destabilised_at
        end
        and (minutes.current_price is not null or not {{ is_security('positions.instrument_type') }})
),

{% set is_long = 'positions.bought_units > positions.sold_units' %}

valuations as (
    select
        positions.review_id,
        positions.instrument_id,
        coalesce(candles.valued_on, positions.last_trading_day) as valued_on,
        coalesce(candles.price, {{ valuation_price('quote', is_long) }}) as valuation_price,
        coalesce(candles.valuation_source, {{ valuation_source('quote', is_long) }}) as valuation_source,
        positions.destabilised_at is not null and candles.price is null as is_candle_missing
    from positions
    left join candles
        on
            positions.review_id = candles.review_id
            and positions.instrument_id = candles.instrument_id
            and candles.recency = 1
    left join {{ ref('int_moex__prices') }} as quote
        on positions.instrument_id = quote.instrument_id and positions.last_trading_day = quote.trade_date
    where positions.bought_units != positions.sold_units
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
    valuations.valuation_price,
    valuations.valuation_source,
    valuations.is_candle_missing,
    valued_epoch.units_per_share as valued_units_per_share,
    {{ price_unit_value('positions.instrument_type') }} as price_unit_value
from positions
left join valuations
    on positions.review_id = valuations.review_id and positions.instrument_id = valuations.instrument_id
{{ join_share_epoch('valued_epoch', 'positions.instrument_id', 'valuations.valued_on') }}
{{ join_price_unit('positions.instrument_id', 'positions.instrument_type', 'valuations.valued_on') }}
