{{ replaced_by_date(
    'input_date', indexes=[['input_date']], keys=['client_id', 'instrument_id'], same_day=keyed_input_models()
) }}
{{ config(meta={'channel_column': 'input_model', 'has_one_id_a_row': true}) }}

-- int_moex__input_days says which days have changed. On those days this table says for which accounts
-- and instruments: it has a fingerprint of each one's rows, and one of each board's. An empty id is ''.

-- depends_on: {{ ref('int_moex__input_days') }}

{% for input_model in keyed_input_models() %}
    {% set name = input_model.removeprefix('stg_moex__') %}
    {% set columns = input_contract(name).columns if execute else [] %}
    {% set client = 'client_id' if 'client_id' in columns %}
    {% set instrument = 'asset_id' if 'asset_id' in columns else 'instrument_id' if 'instrument_id' in columns %}
    {% set board = 'board_id' if 'board_id' in columns %}
    select
        '{{ input_model }}' as input_model,
        {{ input_date(name, 'marginals') }} as input_date,
        {% for column, alias in [(client, 'client_id'), (instrument, 'instrument_id'), (board, 'board_id')] %}
            {{ column or as_text('null') }} as {{ alias }},
        {% endfor %}
        fingerprint
    from (
        {% set day = input_contract(name).config.meta.date_column if execute %}
        {% set ids = [client, instrument, board] | select | list %}
        select
            {{ day }},
            {% for id in ids %}{{ id }}, {% endfor %}
            cast(sum(version_hash) as bigint) as fingerprint
        from (
            select
                {{ day }},
                {% for id in ids %}coalesce({{ id }}, '') as {{ id }}, {% endfor %}
                {{ short_hash_of('row_version') }} as version_hash
            from {{ ref(input_model) }}
            {% call when_resuming() %}where {{ day }} >= {{ redo_from() }}{% endcall %}
        ) as versions
        group by {{ day }}, grouping sets ({{ ids | join(', ') }})
    ) as marginals
    {{ 'union all' if not loop.last }}
{% endfor %}
