{{ replaced_by_date(
    'input_date', indexes=[['input_date']], keys=['client_bucket', 'instrument_id'], same_day=keyed_input_models()
) }}
{{ config(meta={'channel_column': 'input_model', 'has_one_id_a_row': true}) }}

-- int_moex__input_days says which days have changed. On those days this table says for whom: it has a
-- fingerprint of the rows of each instrument, each board and each bucket of accounts. A row for each
-- account would make it half as long as the trades. An empty id is ''.

-- depends_on: {{ ref('int_moex__input_days') }}

{% for input_model in keyed_input_models() %}
    {{ key_fingerprints(input_model) }}
    {{ 'union all' if not loop.last }}
{% endfor %}
