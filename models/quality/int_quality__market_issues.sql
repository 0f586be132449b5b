{{ replaced_by_date(
    'found_on',
    keys=['instrument_id'], same_day=['stg_moex__prices', 'stg_moex__candles', 'stg_moex__fx_rates']
) }}
{% set keys = ['instrument_id'] %}
{% set is_in_use = 'in_use.instrument_id is not null' %}

-- Quotes of instruments that nobody holds are harmless, and a future's can fall below zero.
{% call errors_in('prices', keys) %}
    select
        input.*,
        {{ must_be('close_price', 'above zero', only_if=is_in_use) }} as negative_price__close_price,
        {{ must_be('current_price', 'above zero', only_if=is_in_use) }} as negative_price__current_price,
        {{ must_be('last_price', 'above zero', only_if=is_in_use) }} as negative_price__last_price,
        {{ must_be('bid_price', 'above zero', only_if=is_in_use) }} as negative_price__bid_price,
        {{ must_be('ask_price', 'above zero', only_if=is_in_use) }} as negative_price__ask_price,
        {{ must_be('face_value', 'above zero', only_if=is_in_use) }} as negative_price__face_value,
        {{ must_be('point_value', 'above zero') }} as non_positive_point_value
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
        {{ must_be('rate', 'above zero') }} as rate_out_of_range,
        {{ must_be('nominal', 'above zero') }} as non_positive_nominal
    from {{ ref('stg_moex__fx_rates') }} as input
{% endcall %}
