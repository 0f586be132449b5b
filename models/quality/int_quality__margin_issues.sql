{{ replaced_by_date('found_on') }}

{% set known_client = must_be_known('unknown_client', 'client_id', 'accounts.client_id', 'clients') %}
{% set known_asset = [
    'unknown_instrument',
    '(instruments.instrument_id is null and not ' ~ is_currency('input.asset_id') ~ ')',
    "'asset_id ' || input.asset_id || ' is neither in instruments nor a currency code'",
] %}
{% set known_base = [
    'unknown_base_currency',
    "(instruments.instrument_type = 'fx_pair' and not " ~ is_currency("coalesce(instruments.underlying_id, '')") ~ ')',
    "'the pair ' || instruments.instrument_id || ' needs the code of its base currency as underlying_id'",
] %}
{% set known_level = must_be('unknown_risk_level', 'risk_level', 'in (0, 1, 3, 5, 8)', '0, 1, 3, 5 or 8') %}

{% set join_account %}
    left join {{ ref('int_moex__accounts') }} as accounts on input.client_id = accounts.client_id
{% endset %}
{% set join_asset %}
    left join {{ ref('int_moex__instruments') }} as instruments on input.asset_id = instruments.instrument_id
{% endset %}

{% call failed_checks('balances', [
    known_client, known_asset, known_base,
    must_be('negative_blocked_quantity', 'blocked_quantity', '>= 0', 'zero or more'),
]) %}
{{ join_account }} {{ join_asset }}
{% endcall %}

union all

{% call failed_checks('obligations', [known_client, known_asset, known_base, must_be_positive('quantity')]) %}
{{ join_account }} {{ join_asset }}
{% endcall %}

union all

{% call failed_checks('third_party_movements', [known_client, known_asset, known_base]) %}
{{ join_account }} {{ join_asset }}
{% endcall %}

union all

{% call failed_checks('open_orders', [
    known_client, known_base,
    must_be_known('unknown_instrument', 'instrument_id', 'instruments.instrument_id', 'instruments'),
    must_be_positive('quantity'),
    must_be('non_positive_price', 'price', "> 0 or instruments.instrument_type = 'future'", 'above zero'),
    must_be('negative_price', 'current_price_at_order', ">= 0 or instruments.instrument_type = 'future'", 'above zero'),
    must_be('negative_price', 'last_price_at_order', ">= 0 or instruments.instrument_type = 'future'", 'above zero'),
]) %}
{{ join_account }}
left join {{ ref('int_moex__instruments') }} as instruments on input.instrument_id = instruments.instrument_id
{% endcall %}

union all

{% call failed_checks('risk_level_requests', [known_client, known_level]) %}
{{ join_account }}
{% endcall %}

union all

{% call failed_checks('category_assignments', [known_client]) %}
{{ join_account }}
{% endcall %}

union all

{{ failed_checks('clearing_rates', [
    must_be('rate_out_of_range', 'rate_down', 'between 0 and 1', 'a fraction from 0 to 1'),
    must_be('rate_out_of_range', 'rate_up', '>= 0', 'zero or more'),
    must_be_positive('horizon_days'),
]) }}

union all

{{ failed_checks('broker_rates', [
    known_level,
    must_be('rate_out_of_range', 'rate_long', 'between 0 and 1', 'a fraction from 0 to 1'),
    must_be('rate_out_of_range', 'rate_short', '>= 0', 'zero or more'),
    must_be('rate_out_of_range', 'min_rate_long', 'between 0 and coalesce(input.rate_long, 1)', 'from 0 to rate_long'),
    must_be('rate_out_of_range', 'min_rate_short', 'between 0 and input.rate_short', 'from 0 to rate_short'),
]) }}

union all

{{ failed_checks('correlations', [
    must_be('rate_out_of_range', 'correlation', 'between -1 and 1', 'a fraction from -1 to 1'),
]) }}

union all

{{ failed_checks('tariffs', [
    must_be('negative_turnover', 'turnover_from', '>= 0', 'zero or more'),
    must_be('rate_out_of_range', 'commission_rate', 'between 0 and 1', 'a fraction from 0 to 1'),
    must_be('rate_out_of_range', 'repo_commission_rate', 'between 0 and 1', 'a fraction from 0 to 1'),
    must_be('rate_out_of_range', 'money_interest_rate', 'between 0 and 1', 'a fraction from 0 to 1'),
    must_be('rate_out_of_range', 'securities_interest_rate', 'between 0 and 1', 'a fraction from 0 to 1'),
]) }}
