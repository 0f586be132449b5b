{#- "Покупка" and "Продажа": the largest trade at the current price, in whole lots, after which
    value >= adjusted margin. Closing the opposite position is always allowed.

    Once the position is past flat, each risk is a maximum of straight lines in its size. So every
    line that rises caps the size; the answer is the least cap, provided that the other side fits there.
    With no set and no orders this is free / (P x D). A rate of zero sets no cap, which gives a null.

    The steps are macros because the mart and the SQL functions share them. In them, `credit_rate` is
    the long rate, and is null where a long is paid in full and adds nothing to portfolio value. -#}

{#- From the step `positions` to the step `rooms`: how much risk the asset may take on. -#}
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


{#- From the step `rooms` to the step `limits`, which has max_buy_quantity and max_sell_quantity. -#}
{% macro buying_power_limits() -%}
    -- A long that is paid in full takes its price out of portfolio value. That uses up the room of both
    -- sides, so open sales give two more lines: their loss at the highest limit, without and with a short.
    cash_lines as (
        select
            *,
            least(buy_room, short_room) as cash_room,
            short_room - ({{ exact('sell_quantity * high_price') }} - sell_value) as covered_sales_room,
            price - (high_price - price) as covered_sales_slope,
            price - sell_slope as short_sales_slope,
            -planned_quantity as short_quantity,
            greatest(planned_quantity, 0) as long_held,
            greatest(-planned_quantity, 0) as short_held
        from rooms
    ),

    caps as (
        select
            *,
            {{ whole_lots('short_held', 'lot_size') }} as buy_to_close,
            {{ whole_lots('long_held', 'lot_size') }} as sell_to_close,
            case
                when credit_rate is not null
                    then {{ capped_trade('buy_room', 'buy_slope', 'planned_quantity', 'lot_size') }}
                when sell_quantity = 0
                    then {{ capped_trade('cash_room', 'price', 'planned_quantity', 'lot_size') }}
                else least(
                    {{ capped_trade('cash_room', 'price', 'planned_quantity', 'lot_size') }},
                    {{ capped_trade('covered_sales_room', 'covered_sales_slope', 'planned_quantity', 'lot_size') }},
                    {{ capped_trade('sell_room', 'short_sales_slope', 'planned_quantity', 'lot_size') }}
                )
            end as buy_cap,
            {{ capped_trade('sell_room', 'sell_slope', 'short_quantity', 'lot_size') }} as sell_cap
        from cash_lines
        {{ computed_once_in_view() }}
    ),

    traded as (
        select *, planned_quantity + buy_cap as after_buy, planned_quantity - sell_cap as after_sale
        from caps
    ),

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
                when credit_rate is null and (sell_quantity = 0 or short_risk_after_buy + paid_in_full <= short_room)
                    then greatest(buy_to_close, buy_cap)
                when credit_rate is null or buy_room < 0 then buy_to_close
                when buy_slope = 0 then case when short_room < 0 then buy_to_close end
                when adjusted_short_risk <= short_room or short_risk_after_buy <= short_room
                    then greatest(buy_to_close, buy_cap)
                else buy_to_close
            end as max_buy_quantity,
            case
                when price is null or short_room is null then null
                when rate_short is null or sell_room < 0 then sell_to_close
                when sell_slope = 0 then case when long_room < 0 then sell_to_close end
                when adjusted_long_risk <= long_room or long_risk_after_sale <= long_room
                    then greatest(sell_to_close, sell_cap)
                else sell_to_close
            end as max_sell_quantity
        from other_side
    )
{%- endmacro %}


{#- The largest trade in whole lots for which (held + trade) x slope <= room. Null unless the line rises. -#}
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
