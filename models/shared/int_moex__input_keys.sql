{{ replaced_by_date(
    'input_date', indexes=[['input_date']], keys=['client_bucket', 'instrument_id'], same_day=keyed_input_models()
) }}
{{ config(meta={'channel_column': 'input_model', 'has_one_id_a_row': true}) }}

-- int_moex__input_days says which days have changed. On those days this table says for whom: it has a
-- fingerprint of the rows of each instrument, each board and each bucket of accounts. A row for each
-- account would make it half as long as the trades. An empty id is ''.

-- depends_on: {{ ref('int_moex__input_days') }}

{% for input_model in keyed_input_models() %}
    {% set name = input_model.removeprefix('stg_moex__') %}
    {% set columns = input_contract(name).columns if execute else [] %}
    {% set day = input_contract(name).config.meta.date_column if execute %}
    {% set bucket = 'client_bucket' if 'client_id' in columns %}
    {% set instrument = 'asset_id' if 'asset_id' in columns else 'instrument_id' if 'instrument_id' in columns %}
    {% set board = 'board_id' if 'board_id' in columns %}
    select
        '{{ input_model }}' as input_model,
        {{ input_date(name, 'versions') }} as input_date,
        replace({{ as_text(bucket or 'null') }}, '-1', '') as client_bucket,
        {{ instrument or as_text('null') }} as instrument_id,
        {{ board or as_text('null') }} as board_id,
        cast(sum(version_hash) as bigint) as fingerprint
    from (
        select
            {{ day }},
            {% if bucket %}case when client_id is null then -1 else {{ bucket_of('client_id') }} end as client_bucket,{% endif %}
            {% for id in [instrument, board] if id %}coalesce({{ id }}, '') as {{ id }}, {% endfor %}
            {{ short_hash_of('row_version') }} as version_hash
        from {{ ref(input_model) }}
        {% call when_resuming() %}where {{ day }} >= {{ redo_from() }}{% endcall %}
    ) as versions
    group by {{ day }}, grouping sets ({% for id in [bucket, instrument, board] if id %}(versions.{{ id }}){{ ', ' if not loop.last }}{% endfor %})
    {{ 'union all' if not loop.last }}
{% endfor %}
