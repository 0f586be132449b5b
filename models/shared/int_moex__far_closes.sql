{{ recomputed_whole(affects_from='trade_date', keys=['instrument_id']) }}

-- A close that is over twice or under half the price of a trade of its trading day. One of the two
-- is probably adjusted for a split, or in another currency or unit.
with traded_ranges as (
    select
        trade_date,
        instrument_id,
        case when is_converted then {{ divide('low_price * price_rate_rub', 'cbr_rate') }} else low_price end
            as low_price,
        case when is_converted then {{ divide('high_price * price_rate_rub', 'cbr_rate') }} else high_price end
            as high_price
    from {{ ref('int_moex__price_units') }}
    where low_price > 0
)

select
    prices.trade_date,
    prices.instrument_id,
    prices.close_price,
    min(traded_ranges.low_price) as low_price,
    max(traded_ranges.high_price) as high_price
from traded_ranges
inner join {{ ref('int_moex__prices') }} as prices
    on traded_ranges.trade_date = prices.counts_on and traded_ranges.instrument_id = prices.instrument_id
where prices.close_price > 2 * traded_ranges.low_price or 2 * prices.close_price < traded_ranges.high_price
group by prices.trade_date, prices.instrument_id, prices.close_price
