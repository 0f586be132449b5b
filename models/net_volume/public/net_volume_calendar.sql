{{ recomputed_whole(affects_from='trade_date', indexes=[['product', 'trade_date']]) }}

-- Nothing here depends on who traded a product or how much: a withheld day looks like an idle one.
with days as (
    select calendar.trade_date
    from {{ ref('int_moex__calendar') }} as calendar
    where
        calendar.has_data
        and calendar.trade_date >= (
            select min(traded.trade_date) from {{ ref('int_moex__price_units') }} as traded
        )
),

members as (
    select * from {{ ref('int_net_volume__instruments') }}
),

-- A future's code ends in its month's letter and its year's last digit, which gives the nearest
-- contract. Of other instruments the last id is taken: for the dollar, that is TOM.
quotes as (
    select
        prices.trade_date,
        members.product,
        prices.instrument_id,
        prices.close_price,
        row_number() over (
            partition by prices.trade_date, members.product
            order by
                case when members.instrument_type = 'future' then mod(
                    position(right(prices.instrument_id, 1) in '0123456789') + 9999
                    - cast(extract(year from prices.trade_date) as integer), 10
                ) end asc nulls last,
                case when members.instrument_type = 'future' then prices.instrument_id end asc nulls last,
                prices.instrument_id desc
        ) as preference
    from members
    inner join {{ ref('int_moex__prices') }} as prices on members.instrument_id = prices.instrument_id
    where prices.close_price is not null
),

products as (
    select distinct product from members
),

published as (
    select distinct trade_date, product from {{ ref('net_volume_daily') }}
)

select
    days.trade_date,
    products.product,
    published.product is not null as is_published,
    quotes.instrument_id as price_instrument_id,
    quotes.close_price
from days
cross join products
left join published on days.trade_date = published.trade_date and products.product = published.product
left join quotes
    on days.trade_date = quotes.trade_date and products.product = quotes.product and quotes.preference = 1
