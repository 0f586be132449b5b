{#- The steps of buying_power.sql as expressions over one row, for the SQL functions and for users' own
    queries. They hold no formula, and know nothing of futures or blocked units. -#}

{#- The columns that the two macros below need, beside those of int_margin__positions. It reads
    free_funds, set_margin, others_long_risk and others_short_risk. -#}
{% macro buying_power_terms() -%}
    {%- for term in ['long_room', 'short_room', 'buy_room', 'sell_room', 'buy_slope', 'sell_slope'] %}
        (
            with positions as (
                select
                    free_funds, set_margin, others_long_risk, others_short_risk, planned_quantity, price,
                    buy_quantity, buy_value, low_price, sell_quantity, sell_value, high_price,
                    nullif(rate_long, 1) as credit_rate,
                    {{ applied_short_rate('rate_short') }} as short_rate
            ),
            {{ buying_power_rooms() }}
            select {{ term }} from rooms
        ) as {{ term }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{% macro max_buy_quantity(position) -%}
    {{ buying_limit('max_buy_quantity', position) }}
{%- endmacro %}


{% macro max_sell_quantity(position) -%}
    {{ buying_limit('max_sell_quantity', position) }}
{%- endmacro %}


{% macro buying_limit(name, position) -%}
    (
        with rooms as (
            select
                {% for column in [
                    'planned_quantity', 'price', 'lot_size', 'rate_short', 'adjusted_long_risk', 'adjusted_short_risk',
                    'buy_quantity', 'buy_value', 'low_price', 'sell_quantity', 'sell_value', 'high_price',
                    'long_room', 'short_room', 'buy_room', 'sell_room', 'buy_slope', 'sell_slope',
                ] -%}
                    {{ position }}.{{ column }},
                {% endfor -%}
                nullif({{ position }}.rate_long, 1) as credit_rate,
                {{ applied_short_rate(position ~ '.rate_short') }} as short_rate
        ),
        {{ buying_power_limits() }}
        select {{ name }} from limits
    )
{%- endmacro %}


{#- The arguments of a buying-power function, as the row of an asset in no set and with no orders. -#}
{% macro lone_position() %}
    {% set value = counted_value('quantity', 'price', 'rate_long') %}
    {% set long, short = long_risk(value, 'rate_long'), short_risk(value, applied_short_rate('rate_short')) %}
    select *, {{ buying_power_terms() }}
    from (
        select
            free_funds as free_funds, quantity as planned_quantity, lot_size as lot_size,
            price as price, price as low_price, price as high_price,
            nullif(rate_long, 1) as rate_long, rate_short as rate_short,
            0 as buy_quantity, 0 as buy_value, 0 as sell_quantity, 0 as sell_value,
            0 as others_long_risk, 0 as others_short_risk,
            {{ long }} as adjusted_long_risk, {{ short }} as adjusted_short_risk,
            {{ long }} + {{ short }} as set_margin
    ) as given
{% endmacro %}


{#- The adjusted risks of a position, whose columns start with `p`, had it another quantity. -#}
{% macro long_risk_at(p, quantity) -%}
    {{ adjusted_long_risk(quantity, p ~ 'price', p ~ 'buy_quantity', p ~ 'buy_value', p ~ 'low_price', p ~ 'rate_long') }}
{%- endmacro %}


{% macro short_risk_at(p, quantity) -%}
    {{ adjusted_short_risk(quantity, p ~ 'price', p ~ 'sell_quantity', p ~ 'sell_value', p ~ 'high_price', p ~ 'rate_short') }}
{%- endmacro %}
