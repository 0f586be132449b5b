{#- FIFO with no recursion and no range join.

    The n-th unit bought is matched with the n-th unit sold, through flips as well. Lay the units on
    one line. The larger of the two running totals, opened_to, says how far positions have been
    opened; the smaller, closed_to, how far they have been closed. Lots tile the line up to
    opened_to, closing trades tile it up to closed_to, and a match is where two tiles overlap. -#}

{#- Adds the running totals to `trades`, which has `keys`, trade_date, traded_at, trade_id, side,
    price, units and units_per_share. `opening` is a relation like the result, with earlier trades. -#}
{% macro fifo_running_totals(trades, keys, opening=none) %}
    {%- set columns = (keys + ['trade_date', 'traded_at', 'trade_id', 'side', 'price', 'units', 'units_per_share']) -%}
    select
        {{ columns | join(', ') }},
        bought_to,
        sold_to,
        greatest(bought_to, sold_to) as opened_to,
        is_day_end,
        -- The part of the trade that reduces the position before it.
        greatest(0, least(
            units, case when side = 'buy' then sold_to - bought_to else bought_to - sold_to end + units
        )) as closing_units
    from (
        select
            trades.{{ columns | join(', trades.') }},
            coalesce(lead(trades.trade_date) over in_order > trades.trade_date, true) as is_day_end,
            {% for side, total in [('buy', 'bought_to'), ('sell', 'sold_to')] -%}
                {% if opening %}{% call when_resuming() %}coalesce(opening.{{ total }}, 0) +{% endcall %}{% endif %}
                sum(case when trades.side = '{{ side }}' then trades.units else 0 end) over in_order
                    as {{ total }}{{ ',' if not loop.last }}
            {% endfor %}
        from {{ trades }} as trades
        {% if opening -%}
            {% call when_resuming() %}
                left join (
                    select traded.{{ keys | join(', traded.') }}, last_trade.bought_to, last_trade.sold_to
                    from (select distinct {{ keys | join(', ') }} from {{ trades }}) as traded
                    {{ as_of_join(
                        opening, 'last_trade', dict(zip(keys, prefixed('traded.', keys))), 'trade_date',
                        redo_from() ~ ' - 1', order_by=['opened_to', 'bought_to', 'sold_to']
                    ) }}
                ) as opening
                    on {% for key in keys %}trades.{{ key }} = opening.{{ key }}{{ ' and ' if not loop.last }}{% endfor %}
            {% endcall %}
        {%- endif %}
        -- No two trades tie, so the default frame ends at the row. Spark takes no other for lead.
        window in_order as (
            partition by trades.{{ keys | join(', trades.') }}
            order by trades.trade_date, trades.traded_at nulls last, trades.trade_id, trades.side
        )
    ) as totals
{% endmacro %}


{#- Every match between `lots` and `closings`, both with the columns of fifo_running_totals.
    One sweep up the line: at each tile's start, the lot and the closing trade last passed overlap up
    to the nearer of their ends. Prices are as traded, each in the shares of its own day. -#}
{% macro fifo_sweep(lots, closings, keys) %}
    {%- set key_list = keys | join(', ') -%}
    {%- set closed_to = 'least(bought_to, sold_to)' -%}
    {%- set match_to = 'least(' ~ unpack('lot', 1) ~ ', ' ~ unpack('closing', 1) ~ ')' -%}
    select
        {{ key_list }},
        cast({{ unpack('lot', 2) }} as bigint) as open_trade_id,
        cast({{ unpack('closing', 2) }} as bigint) as close_trade_id,
        case when {{ unpack('lot', 5) }} = 1 then 'long' else 'short' end as direction,
        opened_on,
        closed_on,
        {{ match_to }} - tile_start as units,
        {{ match_to }} as line_position,
        {{ unpack('lot', 3) }} as open_price,
        {{ unpack('lot', 4) }} as open_units_per_share,
        {{ unpack('closing', 3) }} as close_price,
        {{ unpack('closing', 4) }} as close_units_per_share
    from (
        select
            {{ key_list }},
            tile_start,
            max(lot) over upwards as lot,
            max(opened_on) over upwards as opened_on,
            max(closing) over upwards as closing,
            max(closed_on) over upwards as closed_on
        from (
            (
                select
                    {{ key_list }},
                    opened_to - units + closing_units as tile_start,
                    {{ pack(['opened_to', 'trade_id', 'price', 'units_per_share', "case when side = 'buy' then 1 else 0 end"]) }}
                        as lot,
                    trade_date as opened_on,
                    null as closing,
                    null as closed_on
                from {{ lots }}
                where closing_units < units
                {{ sorted_apart(key_list ~ ', tile_start') }}
            )
            union all
            (
                select
                    {{ key_list }},
                    {{ closed_to }} - closing_units as tile_start,
                    null,
                    null,
                    {{ pack([closed_to, 'trade_id', 'price', 'units_per_share']) }},
                    trade_date
                from {{ closings }}
                where closing_units > 0
                {{ sorted_apart(key_list ~ ', tile_start') }}
            )
        ) as tiles
        window upwards as (partition by {{ key_list }} order by tile_start rows unbounded preceding)
    ) as passed
    where {{ unpack('closing', 1) }} > tile_start and {{ unpack('lot', 1) }} > tile_start
    {{ computed_once() }}
{% endmacro %}


{#- What is left open of each lot in `trades`, a relation of fifo_running_totals. -#}
{% macro fifo_remainders(trades, keys) %}
    select
        {{ keys | join(', ') }},
        trade_id as open_trade_id,
        case when side = 'buy' then 'long' else 'short' end as direction,
        trade_date as opened_on,
        least(units - closing_units, opened_to - closed_to) as units,
        opened_to as line_position,
        price as open_price,
        units_per_share as open_units_per_share
    from (
        select *, max(least(bought_to, sold_to)) over (partition by {{ keys | join(', ') }}) as closed_to
        from {{ trades }}
    ) as lots
    where closing_units < units and opened_to > closed_to
{% endmacro %}


{% macro prefixed(prefix, names) %}
    {% set result = [] %}
    {% for name in names %}{% do result.append(prefix ~ name) %}{% endfor %}
    {{ return(result) }}
{% endmacro %}
