{#- Buying power, "Покупка" and "Продажа" in QUIK's table: the largest trade at the current price, in whole
    lots, after which value >= adjusted margin. In the plain case it is

        free / (P x D) - held

    where `free` is what the account would have to spare with no position in the asset. With 50,000 free, a price
    of 100, a rate of 0.25 and 300 held, 50,000 / 25 - 300 = 1,700 can be bought.

    The steps are macros because the mart and the SQL functions share them. In them, `credit_rate` is
    the long rate, and is null where a long is paid in full and adds nothing to portfolio value. -#}

{#- From the step `rooms` to the step `limits`, which has max_buy_quantity and max_sell_quantity. -#}
{% macro buying_power_limits() -%}
    -- The plain case: free / (P x D) - held, on either side.
    on_credit as (
        select
            *,
            {{ capped_trade('buy_room', 'buy_slope', 'planned_quantity', 'lot_size') }} as credit_buy,
            {{ capped_trade('sell_room', 'sell_slope', '-planned_quantity', 'lot_size') }} as credit_sale,
            {{ whole_lots('greatest(-planned_quantity, 0)', 'lot_size') }} as closing_buy,
            {{ whole_lots('greatest(planned_quantity, 0)', 'lot_size') }} as closing_sale
        from rooms
        {{ computed_once_in_view() }}
    ),

    -- Paid in full: a long with no rate has D = 1. Its price leaves portfolio value, so open sales feel it too.
    -- They may lose at their highest limit, either while the long covers them or with the short that they open.
    cash_rooms as (
        select
            *,
            least(buy_room, short_room) as cash_room,
            short_room - ({{ exact('sell_quantity * high_price') }} - sell_value) as covered_sales_room,
            price - (high_price - price) as covered_sales_slope,
            price - sell_slope as short_sales_slope
        from on_credit
    ),

    bought as (
        select
            *,
            case
                when credit_rate is not null then credit_buy
                when sell_quantity = 0 then {{ capped_trade('cash_room', 'price', 'planned_quantity', 'lot_size') }}
                else least(
                    {{ capped_trade('cash_room', 'price', 'planned_quantity', 'lot_size') }},
                    {{ capped_trade('covered_sales_room', 'covered_sales_slope', 'planned_quantity', 'lot_size') }},
                    {{ capped_trade('sell_room', 'short_sales_slope', 'planned_quantity', 'lot_size') }}
                )
            end as largest_buy
        from cash_rooms
        {{ computed_once_in_view() }}
    ),

    traded as (
        select *, planned_quantity + largest_buy as after_buy, planned_quantity - credit_sale as after_sale
        from bought
    ),

    -- Orders on the other side: they stay open, and their risk must still fit after the trade.
    other_side as (
        select
            *,
            {{ adjusted_short_risk('after_buy', 'price', 'sell_quantity', 'sell_value', 'high_price', 'short_rate') }}
                as short_risk_after_buy,
            {{ risk_with_buys(
                'case when after_sale < 0 or credit_rate is not null then after_sale else 0 end',
                'price', 'buy_quantity', 'buy_value', 'low_price', applied_long_rate('credit_rate')
            ) }} as long_risk_after_sale,
            {{ exact('after_buy * price') }} as paid_in_full
        from traded
    ),

    limits as (
        select
            *,
            case
                when price is null or long_room is null then null
                -- On credit.
                when
                    buy_slope > 0 and buy_room >= 0
                    and (adjusted_short_risk <= short_room or short_risk_after_buy <= short_room)
                    then greatest(closing_buy, largest_buy)
                -- Paid in full.
                when credit_rate is null and (sell_quantity = 0 or short_risk_after_buy + paid_in_full <= short_room)
                    then greatest(closing_buy, largest_buy)
                -- A rate of zero sets no limit.
                when buy_slope = 0 and buy_room >= 0 and short_room >= 0 then null
                -- Nothing is free, but closing a short is always allowed.
                else closing_buy
            end as max_buy_quantity,
            case
                when price is null or short_room is null then null
                -- A short sale.
                when
                    rate_short is not null and sell_slope > 0 and sell_room >= 0
                    and (adjusted_long_risk <= long_room or long_risk_after_sale <= long_room)
                    then greatest(closing_sale, credit_sale)
                -- A rate of zero sets no limit.
                when rate_short is not null and sell_slope = 0 and sell_room >= 0 and long_room >= 0 then null
                -- No short may open, but closing a long is always allowed.
                else closing_sale
            end as max_sell_quantity
        from other_side
    )
{%- endmacro %}


{#- From the step `positions` to the step `rooms`, which has `free` (buy_room, sell_room) and P x D (buy_slope,
    sell_slope). With no set and no orders, all that is added here is zero. -#}
{% macro buying_power_rooms() -%}
    -- Close the position in thought. That frees the margin of its set, and selling a long that did not
    -- count brings in its value. The open orders stay, and have a risk of their own.
    flat as (
        select
            *,
            free_funds + set_margin + case
                when planned_quantity > 0 and credit_rate is null then {{ exact('planned_quantity * price') }}
                else 0
            end as flat_funds,
            case
                when buy_quantity = 0 then 0
                else {{ adjusted_long_risk('0', 'price', 'buy_quantity', 'buy_value', 'low_price', 'credit_rate') }}
            end as open_buys_risk,
            case
                when sell_quantity = 0 then 0
                else {{ adjusted_short_risk('0', 'price', 'sell_quantity', 'sell_value', 'high_price', 'short_rate') }}
            end as open_sales_risk
        from positions
        {{ computed_once_in_view() }}
    ),

    rooms as (
        select
            *,
            -- What R+ and R- of this asset may be, beside those of the others in its set.
            flat_funds - others_long_risk as long_room,
            flat_funds - others_short_risk as short_room,
            -- What is left of each after the open orders.
            flat_funds - others_long_risk - open_buys_risk as buy_room,
            flat_funds - others_short_risk - open_sales_risk as sell_room,
            -- The risk that one more unit adds: P x D, and the way from the price to the farthest limit.
            price - low_price + low_price * credit_rate as buy_slope,
            high_price - price + high_price * short_rate as sell_slope
        from flat
        {{ computed_once_in_view() }}
    )
{%- endmacro %}


{#- room / slope - held, in whole lots. Null unless the slope is above zero. -#}
{% macro capped_trade(room, slope, held, lot_size) -%}
    {%- set room_left %}{{ room }} - ({{ held }}) * cast({{ slope }} as {{ decimal_type(14) }}){% endset -%}
    {%- set lot_risk %}{{ lot_size }} * cast({{ slope }} as {{ decimal_type(14) }}){% endset -%}
    case
        when {{ slope }} > 0
            then cast({{ whole_quotient(room_left, lot_risk) }} * {{ lot_size }} as {{ decimal_type() }})
    end
{%- endmacro %}


{% macro whole_lots(quantity, lot_size) -%}
    cast({{ whole_quotient(quantity, lot_size) }} * {{ lot_size }} as {{ decimal_type() }})
{%- endmacro %}
