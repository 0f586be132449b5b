{#- "Покупка" and "Продажа": the largest trade at the current price, in whole lots, after which
    value >= adjusted margin. Closing the opposite position is always allowed.

    Once the position is past flat, each risk is a maximum of straight lines in its size. So every
    line that rises caps the size; the answer is the least cap, provided that the other side fits there.
    With no set and no orders this is free / (P x D). A rate of zero sets no cap, which gives a null. -#}

{#- The columns that the two macros below need, beside those of int_margin__positions:
      long_room, short_room    what R+ and R- of this asset may be once the position is flat
      buy_room, sell_room      what is left of each after the open orders
      buy_slope, sell_slope    the risk that one more unit adds
    It reads free_funds, set_margin, and the risks of the others in the set. -#}
{% macro buying_power_terms() -%}
    {#- Selling a long that has no rate adds its proceeds to portfolio value. -#}
    {%- set funds -%}
        free_funds + set_margin
        + case when planned_quantity <= 0 or rate_long < 1 then 0 else {{ exact('planned_quantity * price') }} end
    {%- endset -%}
    {{ funds }} - others_long_risk as long_room,
    {{ funds }} - others_short_risk as short_room,
    {{ funds }} - others_long_risk
    - case when buy_quantity = 0 then 0 else {{ long_risk_at('', '0') }} end as buy_room,
    {{ funds }} - others_short_risk
    - case when sell_quantity = 0 then 0 else {{ short_risk_at('', '0') }} end as sell_room,
    price - low_price + low_price * rate_long as buy_slope,
    high_price - price + high_price * {{ applied_short_rate('rate_short') }} as sell_slope
{%- endmacro %}


{% macro max_buy_quantity(position) -%}
    {%- set p = position ~ '.' -%}
    {%- set held = p ~ 'planned_quantity' -%}
    {%- set room = p ~ 'buy_room' -%}
    {%- set closing = whole_lots('greatest(-' ~ held ~ ', 0)', p ~ 'lot_size') -%}
    {%- set on_credit = capped_trade(room, p ~ 'buy_slope', held, p ~ 'lot_size') -%}

    {#- With no long rate each unit also takes its price out of portfolio value, so R- can cap it too. -#}
    {%- set short_slope = '2 * ' ~ p ~ 'price - ' ~ p ~ 'high_price' -%}
    {%- set sales_loss = exact(p ~ 'sell_quantity * ' ~ p ~ 'high_price') ~ ' - ' ~ p ~ 'sell_value' -%}
    {%- set for_cash -%}
        least(
            {{ capped_trade('least(' ~ room ~ ', ' ~ p ~ 'short_room)', p ~ 'price', held, p ~ 'lot_size') }},
            case when {{ p }}sell_quantity > 0 then least(
                {{ capped_trade(p ~ 'short_room - (' ~ sales_loss ~ ')', short_slope, held, p ~ 'lot_size') }},
                {{ capped_trade(p ~ 'sell_room', p ~ 'price - ' ~ p ~ 'sell_slope', held, p ~ 'lot_size') }}
            ) end
        )
    {%- endset -%}

    case
        when {{ p }}price is null or {{ p }}long_room is null then null
        when {{ p }}rate_long is null then
            case
                when {{ p }}sell_quantity = 0 or (
                    {{ short_risk_at(p, '(' ~ held ~ ' + ' ~ for_cash ~ ')') }}
                    + {{ exact('(' ~ held ~ ' + ' ~ for_cash ~ ') * ' ~ p ~ 'price') }} <= {{ p }}short_room
                ) then greatest({{ closing }}, {{ for_cash }})
                else {{ closing }}
            end
        when {{ room }} < 0 then {{ closing }}
        when {{ p }}buy_slope = 0 then case when {{ p }}short_room < 0 then {{ closing }} end
        when
            {{ p }}adjusted_short_risk <= {{ p }}short_room
            or {{ short_risk_at(p, '(' ~ held ~ ' + ' ~ on_credit ~ ')') }} <= {{ p }}short_room
            then greatest({{ closing }}, {{ on_credit }})
        else {{ closing }}
    end
{%- endmacro %}


{% macro max_sell_quantity(position) -%}
    {%- set p = position ~ '.' -%}
    {%- set held = p ~ 'planned_quantity' -%}
    {%- set room = p ~ 'sell_room' -%}
    {%- set closing = whole_lots('greatest(' ~ held ~ ', 0)', p ~ 'lot_size') -%}
    {%- set on_credit = capped_trade(room, p ~ 'sell_slope', '-' ~ held, p ~ 'lot_size') -%}
    case
        when {{ p }}price is null or {{ p }}short_room is null then null
        when {{ p }}rate_short is null or {{ room }} < 0 then {{ closing }}
        when {{ p }}sell_slope = 0 then case when {{ p }}long_room < 0 then {{ closing }} end
        when
            {{ p }}adjusted_long_risk <= {{ p }}long_room
            or {{ long_risk_at(p, '(' ~ held ~ ' - ' ~ on_credit ~ ')') }} <= {{ p }}long_room
            then greatest({{ closing }}, {{ on_credit }})
        else {{ closing }}
    end
{%- endmacro %}


{#- The largest trade in whole lots for which (held + trade) x slope <= room. Null unless the line rises. -#}
{% macro capped_trade(room, slope, held, lot_size) -%}
    case when {{ slope }} > 0 then {{ exact(whole_quotient(
        room ~ ' - (' ~ held ~ ') * ' ~ exact(slope, 14), lot_size ~ ' * ' ~ exact(slope, 14)
    ) ~ ' * ' ~ lot_size) }} end
{%- endmacro %}


{% macro whole_lots(quantity, lot_size) -%}
    {{ exact(whole_quotient(quantity, lot_size) ~ ' * ' ~ lot_size) }}
{%- endmacro %}


{#- The adjusted risks of a position, whose columns start with `p`, had it another quantity. -#}
{% macro long_risk_at(p, quantity) -%}
    {{ adjusted_long_risk(quantity, p ~ 'price', p ~ 'buy_quantity', p ~ 'buy_value', p ~ 'low_price', p ~ 'rate_long') }}
{%- endmacro %}


{% macro short_risk_at(p, quantity) -%}
    {{ adjusted_short_risk(quantity, p ~ 'price', p ~ 'sell_quantity', p ~ 'sell_value', p ~ 'high_price', p ~ 'rate_short') }}
{%- endmacro %}
