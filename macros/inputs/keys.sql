{#- What the dated inputs say of their accounts, instruments and boards. -#}

{#- The rows of int_moex__input_keys for one input. -#}
{% macro key_fingerprints(input_model) %}
    {%- set name = input_model.removeprefix('stg_moex__') -%}
    {%- set columns = input_contract(name).columns if execute else [] -%}
    {%- set day = input_contract(name).config.meta.date_column if execute -%}
    {%- set bucket = 'client_bucket' if 'client_id' in columns -%}
    {%- set instrument = 'asset_id' if 'asset_id' in columns else 'instrument_id' if 'instrument_id' in columns -%}
    {%- set board = 'board_id' if 'board_id' in columns -%}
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
            {% if bucket -%}
                case when client_id is null then -1 else {{ bucket_of('client_id') }} end as client_bucket,
            {% endif -%}
            {% for id in [instrument, board] if id -%}
                coalesce({{ id }}, '') as {{ id }},
            {% endfor -%}
            {{ short_hash_of('row_version') }} as version_hash
        from {{ ref(input_model) }}
        {% call when_resuming() %}where {{ day }} >= {{ redo_from() }}{% endcall %}
    ) as versions
    group by {{ day }}, grouping sets ((versions.{{ [bucket, instrument, board] | select | join('), (versions.') }}))
{% endmacro %}


{#- Each account's first day in each input, from redo_from on. -#}
{% macro first_days_of_accounts() %}
    {%- for input_model in keyed_input_models() if input_model != 'stg_moex__prices' %}
        {%- set day = input_contract(input_model.removeprefix('stg_moex__')).config.meta.date_column if execute %}
        select client_id, min({{ day }}) as used_on
        from {{ ref(input_model) }}
        where {{ day }} >= {{ redo_from() }}
        group by client_id
        {{ 'union all' if not loop.last }}
    {%- endfor %}
{% endmacro %}
