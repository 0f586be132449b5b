{% macro net_volume_modes() -%}
    {{ quoted_list(choices_var('net_volume_trading_modes', trading_modes())) }}
{%- endmacro %}


{% macro equity_volume_scope() -%}
    {{ choice_var('net_volume_equity_volume_scope', ['equities', 'product']) }}
{%- endmacro %}


{% macro exclusion_base() -%}
    {{ choice_var('net_volume_exclusion_base', ['window_days', 'active_days']) }}
{%- endmacro %}


{#- Whether an id is in a seed's list, which is separated by '|'. -#}
{% macro is_listed(id, ids) -%}
    position('|' || {{ id }} || '|' in '|' || {{ ids }} || '|') > 0
{%- endmacro %}


{#- Each row of `days`, with the totals of its `keys` over the window of trading days. A day with no
    row is not an active day. `also` adds {name: condition} counts of days. -#}
{% macro with_window_totals(days, keys, also={}) %}
    {%- set window_days = count_var('net_volume_window_days') -%}
    {%- set days_back = 0 if flag_var('net_volume_window_includes_day') else 1 -%}
    select
        days.*,
        least(calendar.day_number - {{ days_back }}, {{ window_days }}) as window_days,
        count(*) over recent as active_days,
        sum(cast(days.order_count as integer)) over recent as window_orders,
        sum(days.volume) over recent as window_volume,
        {% for name, condition in also.items() -%}
            count(case when {{ condition }} then 1 end) over recent as {{ name }},
        {% endfor -%}
        count(case when days.is_volume_missing then 1 end) over recent as unvalued_days
    from {{ days }} as days
    inner join {{ ref('int_moex__calendar') }} as calendar on days.trade_date = calendar.trade_date
    {% call when_resuming() %}
        where
            days.trade_date >= (
                select coalesce(min(trade_date), {{ redo_from() }})
                from (
                    select trade_date from {{ ref('int_moex__calendar') }}
                    where trade_date < {{ redo_from() }}
                    order by trade_date desc limit {{ window_days }}
                ) as first_window
            )
            and (days.{{ keys | join(', days.') }}) in (
                select {{ keys | join(', ') }} from {{ ref('int_net_volume__product_days') }}
                where trade_date >= {{ redo_from() }}
            )
    {% endcall %}
    window recent as (
        partition by days.{{ keys | join(', days.') }}
        order by calendar.day_number
        range between {{ window_days - 1 + days_back }} preceding and {{ days_back }} preceding
    )
{% endmacro %}
