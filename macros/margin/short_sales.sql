{#- "Ограничения на возможность открытия / увеличения коротких позиций". -#}

{#- Left-joins the close of the trading day before `on_date` as `previous`, and that day's share epoch
    as `previous_epoch`. An older close is none, and so is one from before a gap in the calendar. -#}
{% macro join_previous_close(instrument_id, on_date) -%}
    {{ as_of_join(ref('int_moex__calendar'), 'previous_day', {}, 'trade_date', on_date ~ ' - 1') }}
    left join {{ ref('int_moex__prices') }} as previous
        on
            {{ instrument_id }} = previous.instrument_id
            and previous_day.trade_date = previous.trade_date
            and previous_day.trade_date >= {{ on_date }} - {{ count_var('margin_max_age_days', 0) }}
    {{ join_share_epoch('previous_epoch', instrument_id, 'previous.trade_date') }}
{%- endmacro %}
