{{ replaced_by_date('found_on') }}

{% set checks = [] %}
{% for column in ['close_price', 'current_price', 'last_price', 'bid_price', 'ask_price', 'face_value'] %}
{% do checks.append(must_be('negative_price', column, '> 0 or in_use.instrument_id is null', 'above zero')) %}
{% endfor %}

-- Quotes of instruments that nobody holds are harmless, and a future's can fall below zero.
{% call failed_checks('prices', checks + [must_be_positive('point_value')]) %}
    left join {{ ref('int_moex__instruments') }} as in_use
        on
            input.instrument_id = in_use.instrument_id
            and input.trade_date >= in_use.first_seen_on
            and in_use.instrument_type != 'future'
{% endcall %}

union all

{{ failed_checks('candles') }}

union all

{{ failed_checks('fx_rates', [
    must_be('rate_out_of_range', 'rate', '> 0', 'above zero'),
    must_be_positive('nominal'),
]) }}
