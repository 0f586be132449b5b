{{ replaced_by_date(
    'found_on',
    keys=['instrument_id'], same_day=['stg_moex__prices', 'stg_moex__candles', 'stg_moex__fx_rates']
) }}
{% set keys = ['instrument_id'] %}

-- Quotes of instruments that nobody holds are harmless, and a future's can fall below zero.
{% call errors_in('prices', keys) %}
    select
        input.*,
        case
            when input.close_price < 0 and in_use.instrument_id is not null
                then 'close_price is ' || input.close_price || ', and must be above zero'
        end as negative_price__close_price,
        case
            when input.current_price < 0 and in_use.instrument_id is not null
                then 'current_price is ' || input.current_price || ', and must be above zero'
        end as negative_price__current_price,
        case
            when input.last_price < 0 and in_use.instrument_id is not null
                then 'last_price is ' || input.last_price || ', and must be above zero'
        end as negative_price__last_price,
        case
            when input.bid_price < 0 and in_use.instrument_id is not null
                then 'bid_price is ' || input.bid_price || ', and must be above zero'
        end as negative_price__bid_price,
        case
            when input.ask_price < 0 and in_use.instrument_id is not null
                then 'ask_price is ' || input.ask_price || ', and must be above zero'
        end as negative_price__ask_price,
        case
            when input.face_value < 0 and in_use.instrument_id is not null
                then 'face_value is ' || input.face_value || ', and must be above zero'
        end as negative_price__face_value,
        case
            when input.point_value <= 0 then 'point_value is ' || input.point_value || ', and must be above zero'
        end as non_positive_point_value
    from {{ ref('stg_moex__prices') }} as input
    left join {{ ref('int_moex__instruments') }} as in_use
        on
            input.instrument_id = in_use.instrument_id
            and input.trade_date >= in_use.first_seen_on
            and not {{ may_cost_nothing('in_use.instrument_type') }}
{% endcall %}

union all

{{ errors_in('candles', keys) }}

union all

{% call errors_in('fx_rates', keys) %}
    select
        input.*,
        case
            when input.rate <= 0 then 'rate is ' || input.rate || ', and must be above zero'
        end as rate_out_of_range,
        case
            when input.nominal <= 0 then 'nominal is ' || input.nominal || ', and must be above zero'
        end as non_positive_nominal
    from {{ ref('stg_moex__fx_rates') }} as input
{% endcall %}
