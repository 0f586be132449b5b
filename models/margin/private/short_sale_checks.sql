{{ replaced_by_date('as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date']]) }}

-- Sell orders use up the planned position in the order of their numbers. Open buys may not fill,
-- so they cover nothing.
with sales as (
    select
        orders.*,
        least(orders.quantity, sum(orders.quantity) over (
            partition by orders.as_of_date, orders.client_id, orders.asset_id
            order by orders.order_id rows unbounded preceding
        ) - positions.planned_quantity) as short_quantity,
        positions.rate_short
    from {{ ref('int_margin__orders') }} as orders
    inner join {{ ref('int_margin__positions') }} as positions
        on
            orders.as_of_date = positions.as_of_date
            and orders.client_id = positions.client_id
            and orders.asset_id = positions.asset_id
    where
        orders.side = 'sell'
        and positions.sell_quantity > 0
        and {{ is_security('positions.asset_type') }}
        and orders.as_of_date >= {{ redo_from() }}
        and positions.as_of_date >= {{ redo_from() }}
),

quotes as (
    select
        {% for name, row, column in [
            ('previous_close', 'previous', 'close_price'),
            ('current_price', 'latest', 'current_price'),
            ('last_price', 'latest', 'last_price'),
        ] %}
            {{ restated_price(row ~ '.' ~ column, row ~ '_epoch.units_per_share', 'epoch.units_per_share') }}
                as {{ name }},
        {% endfor %}
        days.as_of_date,
        days.instrument_id
    from (select distinct as_of_date, instrument_id from sales) as days
    {{ join_latest_price('previous', 'days.instrument_id', 'days.as_of_date - 1', 'close_price > 0') }}
    {{ join_latest_price(
        'latest', 'days.instrument_id', 'days.as_of_date', 'coalesce(last_price, close_price, current_price) > 0'
    ) }}
    {{ join_share_epoch('epoch', 'days.instrument_id', 'days.as_of_date') }}
    {{ join_share_epoch('previous_epoch', 'days.instrument_id', 'previous.trade_date') }}
    {{ join_share_epoch('latest_epoch', 'days.instrument_id', 'latest.trade_date') }}
),

checked as (
    select
        sales.as_of_date,
        sales.order_id,
        sales.client_id,
        sales.instrument_id,
        sales.quantity,
        sales.short_quantity,
        sales.rate_short is not null as is_shortable,
        sales.limit_price as order_price,
        quotes.previous_close,
        coalesce(sales.current_price_at_order, quotes.current_price) as current_price,
        coalesce(sales.last_price_at_order, quotes.last_price) as last_price
    from sales
    inner join quotes on sales.as_of_date = quotes.as_of_date and sales.instrument_id = quotes.instrument_id
    where sales.short_quantity > 0
)

select
    checked.*,
    {{ short_sale_verdict(
        'checked.order_price', 'checked.previous_close', 'checked.current_price', 'checked.last_price',
        'thresholds.short_sale_drop'
    ) }} as verdict
from checked
cross join {{ ref('moex_marts', 'margin_thresholds') }} as thresholds
