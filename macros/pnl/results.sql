{#- One lot's term of PNL (прибыль или убыток): Q x (closing price - opening price) for a long.
    Adds `profit` and `cost_price` to `lots`, which has:
      direction, units
      open_price, open_units_per_share      as on the day that the lot was opened
      close_price, close_units_per_share    as on the closing or valuation day
      price_unit_value                      the money that one unit of price is worth on that day
      is_bond, open_unit_value              for a bond, that value on the opening day too
      is_face_indexed                       whether a bond's face value is a part of its price -#}
{% macro lot_profit(lots) %}
    -- Across a split the two prices are for different shares. Each is scaled to the same number of
    -- units, priced_units, so that the one division comes last.
    with compared as (
        select
            *,
            case
                when open_units_per_share = close_units_per_share then close_price - open_price
                else {{ exact('close_price * open_units_per_share - open_price * close_units_per_share') }}
            end as price_change,
            case
                when open_units_per_share = close_units_per_share and not is_bond then close_units_per_share
                else {{ exact('open_units_per_share * close_units_per_share') }}
            end as priced_units,
            {{ exact('open_unit_value * close_units_per_share') }} as open_percent_value,
            {{ exact('price_unit_value * open_units_per_share') }} as close_percent_value
        from {{ lots }}
    ),

    -- A bond follows the cash. Each price is a percentage of the face value of its own day, and a
    -- fall in the face value has been repaid at par, unless the face value follows an index.
    bond_cash as (
        select
            *,
            {{ exact('open_price * open_percent_value') }} as paid,
            {{ exact('close_price * close_percent_value') }} as received,
            case when is_face_indexed then 0 else {{ repaid_at_par('open_percent_value', 'close_percent_value') }} end
                as repaid
        from compared
    ),

    changes as (
        select
            *,
            {{ exact('received + repaid - paid') }} as cash_change,
            {{ exact('price_change * units') }} as points_gained
        from bond_cash
    ),

    gains as (
        select
            *,
            case when is_bond then cash_change * units else points_gained * price_unit_value end as gain
        from changes
    ),

    -- A later split multiplies both. The result keeps its places, so that its row need not be rewritten.
    as_if_long as (
        select
            *,
            case
                when priced_units = 1 then gain
                else {{ with_places_of('gain', divide('gain', 'priced_units')) }}
            end as long_profit
        from gains
    )

    select
        *,
        case when direction = 'long' then long_profit else -long_profit end as profit,
        -- The closing price at which there would be no profit.
        case
            when is_bond then {{ divide('paid - repaid', 'close_percent_value', 16) }}
            else {{ divide('open_price * close_units_per_share', 'open_units_per_share', 16) }}
        end as cost_price
    from as_if_long
{% endmacro %}


{#- What a bond has paid back between two days, from the value of one per cent of its face on each. -#}
{% macro repaid_at_par(earlier_percent_value, later_percent_value) -%}
    100 * greatest({{ earlier_percent_value }} - {{ later_percent_value }}, 0)
{%- endmacro %}


{#- A price per share of one epoch, as a price per share of another. -#}
{% macro restated_price(price, from_units_per_share, to_units_per_share) -%}
    case
        when {{ from_units_per_share }} = {{ to_units_per_share }} then {{ price }}
        else {{ divide(price ~ ' * ' ~ to_units_per_share, from_units_per_share) }}
    end
{%- endmacro %}


{#- Footnote 4, the valuation price (расчётная цена): the current price, the close, the last trade, and then
    the order that the position would be closed against. `quote` is a row of int_moex__prices. -#}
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


{#- The trading modes of the account marts. They can only be wider than those of reviews, and repo
    is a loan, which opens no lot. -#}
{% macro pnl_trading_modes() -%}
    {{ quoted_list(
        (['anonymous'] + choices_var('pnl_trading_modes', trading_modes() | reject('eq', 'repo') | list)) | unique
    ) }}
{%- endmacro %}
