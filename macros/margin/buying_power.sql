{#- "Покупка" and "Продажа": the largest trade at the current price, in whole lots, after which
    value >= adjusted margin. Closing the opposite position is always allowed.

    `position` has the columns of int_margin__positions, and
      long_room   what R+ of this asset may be, were the position flat
      short_room  the same for R-
    Once the position is past flat, each risk is a maximum of straight lines in its size. So every
    line that rises caps the size; the answer is the least cap, provided that the other side fits there.
    With no set and no orders this is free / (P x D). A rate of zero sets no cap, which gives a null. -#}

{% macro max_buy_quantity(position) -%}
    {%- set p = position ~ '.' -%}
    {%- set held = p ~ 'planned_quantity' -%}
    {%- set room = p ~ 'long_room - ' ~ long_risk_at(p, '0') -%}
    {%- set closing = whole_lots('greatest(-' ~ held ~ ', 0)', p ~ 'lot_size') -%}
    {%- set on_credit = capped_trade(
        room, p ~ 'price - ' ~ p ~ 'low_price + ' ~ p ~ 'low_price * ' ~ p ~ 'rate_long', held, p ~ 'lot_size'
    ) -%}

    {#- With no long rate each unit also takes its price out of portfolio value, so R- can cap it too. -#}
    {%- set short_slope = '2 * ' ~ p ~ 'price - ' ~ p ~ 'high_price' -%}
    {%- set sales_loss = exact(p ~ 'sell_quantity * ' ~ p ~ 'high_price') ~ ' - ' ~ p ~ 'sell_value' -%}
    {%- set for_cash -%}
        least(
            {{ capped_trade('least(' ~ room ~ ', ' ~ p ~ 'short_room)', p ~ 'price', held, p ~ 'lot_size') }},
            case when {{ p }}sell_quantity > 0 then least(
                {{ capped_trade(p ~ 'short_room - (' ~ sales_loss ~ ')', short_slope, held, p ~ 'lot_size') }},
                {{ capped_trade(
                    p ~ 'short_room - ' ~ short_risk_at(p, '0'),
                    short_slope ~ ' - ' ~ p ~ 'high_price * ' ~ applied_short_rate(p ~ 'rate_short'),
                    held, p ~ 'lot_size'
                ) }}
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
        when {{ p }}rate_long = 0 and {{ p }}low_price = {{ p }}price
            then case when {{ room }} < 0 or {{ p }}short_room < 0 then {{ closing }} end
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
    {%- set room = p ~ 'short_room - ' ~ short_risk_at(p, '0') -%}
    {%- set closing = whole_lots('greatest(' ~ held ~ ', 0)', p ~ 'lot_size') -%}
    {%- set on_credit = capped_trade(
        room, p ~ 'high_price - ' ~ p ~ 'price + ' ~ p ~ 'high_price * ' ~ p ~ 'rate_short', '-' ~ held, p ~ 'lot_size'
    ) -%}
    case
        when {{ p }}price is null or {{ p }}short_room is null then null
        when {{ p }}rate_short is null then {{ closing }}
        when {{ p }}rate_short = 0 and {{ p }}high_price = {{ p }}price
            then case when {{ room }} < 0 or {{ p }}long_room < 0 then {{ closing }} end
        when
            {{ p }}adjusted_long_risk <= {{ p }}long_room
            or {{ long_risk_at(p, '(' ~ held ~ ' - ' ~ on_credit ~ ')') }} <= {{ p }}long_room
            then greatest({{ closing }}, {{ on_credit }})
        else {{ closing }}
    end
{%- endmacro %}


{#- What the margin of a position's set may be once the position is flat. Selling a long that has no
    rate adds its proceeds to portfolio value. -#}
{% macro margin_room(free_funds, set_margin, quantity, price, rate_long) -%}
    (
        {{ free_funds }} + {{ set_margin }}
        + case when {{ quantity }} <= 0 or {{ rate_long }} < 1 then 0 else {{ exact(quantity ~ ' * ' ~ price) }} end
    )
{%- endmacro %}


{#- The largest trade in whole lots for which (held + trade) x slope <= room. Null unless the line rises. -#}
{% macro capped_trade(room, slope, held, lot_size) -%}
    case when {{ slope }} > 0 then {{ exact(whole_quotient(
        room ~ ' - (' ~ held ~ ') * (' ~ slope ~ ')', lot_size ~ ' * (' ~ slope ~ ')'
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
