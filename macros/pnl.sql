{#- The profit on `lot` (direction, units, open_price, open_units_per_share) at a closing or
    valuation price: the price difference x quantity x the value of one price unit. Each price
    meets the quantity in the shares of its own day, and the one division comes last. -#}
{% macro lot_profit(lot, price, units_per_share, price_unit_value) -%}
    {%- set opened, units = lot ~ '.open_price', lot ~ '.units' -%}
    {%- set opened_per_share = lot ~ '.open_units_per_share' -%}
    {%- set gain = price_gain(lot, price, opened) -%}
    {%- set gain_across_splits = price_gain(
        lot, price ~ ' * ' ~ opened_per_share, opened ~ ' * ' ~ units_per_share
    ) -%}
    case
        when {{ units_per_share }} = 1 and {{ opened_per_share }} = 1
            then {{ exact(gain ~ ' * ' ~ units) }} * {{ price_unit_value }}
        else {{ divide(
            exact(exact(gain_across_splits) ~ ' * ' ~ units) ~ ' * ' ~ price_unit_value,
            exact(units_per_share ~ ' * ' ~ opened_per_share)
        ) }}
    end
{%- endmacro %}


{#- The selling price less the buying price. A short lot sells first. -#}
{% macro price_gain(lot, closing, opening) -%}
    case when {{ lot }}.direction = 'long' then {{ closing }} - {{ opening }} else {{ opening }} - {{ closing }} end
{%- endmacro %}


{#- A price per share of one epoch, as a price per share of another. -#}
{% macro restated_price(price, from_units_per_share, to_units_per_share) -%}
    case
        when {{ from_units_per_share }} = {{ to_units_per_share }} then {{ price }}
        else {{ divide(price ~ ' * ' ~ to_units_per_share, from_units_per_share) }}
    end
{%- endmacro %}


{#- Footnote 4 of the methodology: the current price, the close, the last trade, and then the order
    that the position would be closed against. `quote` is a row of int_moex__prices. -#}
{% macro valuation_price(quote, is_long) -%}
    coalesce(
        {{ quote }}.current_price,
        {{ quote }}.close_price,
        {{ quote }}.last_price,
        case when {{ is_long }} then {{ quote }}.bid_price else {{ quote }}.ask_price end
    )
{%- endmacro %}


{% macro valuation_source(quote, is_long) -%}
    case
        when {{ quote }}.current_price is not null then 'current'
        when {{ quote }}.close_price is not null then 'close'
        when {{ quote }}.last_price is not null then 'last'
        when {{ is_long }} and {{ quote }}.bid_price is not null then 'bid'
        when not ({{ is_long }}) and {{ quote }}.ask_price is not null then 'ask'
    end
{%- endmacro %}
