{#- The errors of one input, a row for each.

    The call's body is a plain select of `input.*` and one column for each check, written as
    `case when <the row is wrong> then '<message>' end as <check name>`. Where several columns make
    one check, each adds an ending of its own after two underscores: rate_out_of_range__up.
    common_checks.sql has the usual ones, and those that follow from the input contract are added.
    `keys` adds columns such as instrument_id to the result, so that a build can recheck just those. -#}
{% macro errors_in(name, keys=[], with_repeats=true) %}
    {%- set staged = ref('stg_moex__' ~ name) -%}
    {%- set own_checks = caller() if caller else 'select * from ' ~ staged -%}
    {%- if execute -%}
        {%- set meta = input_contract(name).config.meta -%}
        {%- set from_contract = contract_checks(name) -%}
        {%- set checks = modules.re.findall('end\\s+as\\s+(\\w+)', from_contract ~ ' ' ~ own_checks) -%}
        select found_on, 'error' as severity, check_name, '{{ name }}' as input_table, row_key, message
            {%- for key in keys %}, {{ key }}{% endfor %}
        from (
            select
                {{ input_date(name, 'input') }} as found_on,
                {{ row_key(meta.key) }} as row_key,
                {{ key_columns(name, keys) }}
                checks.check_name,
                case checks.column_name
                    {%- for check in checks %}
                    when '{{ check }}' then input.{{ check }}
                    {%- endfor %}
                end as message
            from (
                select *
                from (select input.*, {{ from_contract }} from ({{ own_checks }}) as input) as input
                where
                    coalesce({{ checks | join(', ') }}) is not null
                    {% if meta.get('date_column') -%}
                    {% call when_resuming() %}and input.{{ meta.date_column }} >= {{ redo_from() }}{% endcall %}
                    {%- endif %}
                {{ computed_once() }}
            ) as input
            cross join (
                values {% for check in checks %}('{{ check }}', '{{ check.split('__')[0] }}'){{ ', ' if not loop.last }}{% endfor %}
            ) as checks (column_name, check_name)
        ) as failed
        where message is not null
    {%- endif %}
    {{ and_repeated_keys(name, keys) if with_repeats -}}
{% endmacro %}


{#- One more branch of a union of errors, unless an index already keeps the input's key unique. -#}
{% macro and_repeated_keys(name, keys) %}
    {%- set staged, relation = ref('stg_moex__' ~ name), input_relation(name) -%}
    {%- set meta = input_contract(name).config.meta if execute -%}
    {%- if execute and input_exists(relation) and not has_unique_index(relation, meta.key) -%}
        union all
        {{ repeated_keys(name, staged, meta, keys) }}
    {%- endif -%}
{% endmacro %}


{#- A key that the input lacks is null. -#}
{% macro key_columns(name, keys) %}
    {%- set columns = input_contract(name).columns -%}
    {%- for key in keys -%}
        {{ 'input.' ~ key if key in columns else as_text('null') }} as {{ key }},
    {% endfor -%}
{% endmacro %}


{#- What _sources.yml asks of every row: required columns, accepted values, dates and real numbers. -#}
{% macro contract_checks(name) %}
    {%- set contract = input_contract(name) -%}
    {%- for column in contract.columns.values() %}
        {%- set field, meta = column.name, column.config.meta %}
        {%- if not meta.get('optional') %}
            case when input.{{ field }} is null then '{{ field }} is empty' end as missing_value__{{ field }},
        {%- endif %}
        {%- if meta.get('values') %}
            case
                when input.{{ field }} not in ({{ quoted_list(meta['values']) }})
                    then '{{ field }} is ' || input.{{ field }} || ', and must be one of {{ meta['values'] | join(', ') }}'
            end as unknown_value__{{ field }},
        {%- endif %}
        {%- if field == contract.config.meta.get('date_column') %}
            case
                when input.{{ field }} <= date '{{ beginning() }}'
                    then '{{ field }} is ' || input.{{ field }} || ', and must be after 1900'
            end as impossible_date,
        {%- endif %}
        {#- Only NaN and the infinities have no scale. -#}
        {%- if column.data_type == 'numeric' and target.type == 'postgres' %}
            case
                when input.{{ field }} is not null and scale(input.{{ field }}) is null
                    then '{{ field }} is ' || input.{{ field }} || ', and must be finite'
            end as not_a_number__{{ field }},
        {%- endif %}
    {%- endfor %}
    case when input.row_version is null then 'the load time is empty' end as missing_value__load_time
{%- endmacro %}


{#- Each row after the first of its key, so that an issue depends on earlier dates only. -#}
{% macro repeated_keys(name, staged, meta, keys) %}
    select found_on, 'error', 'duplicate_key', '{{ name }}', row_key, 'another row has the same key'
        {%- for key in keys %}, {{ key }}{% endfor %}
    from (
        select
            {{ input_date(name, 'input') }} as found_on,
            {{ row_key(meta.key) }} as row_key,
            {{ key_columns(name, keys) }}
            row_number() over (
                partition by input.{{ meta.key | join(', input.') }} order by {{ input_date(name, 'input') }}
            ) as copy_number
        from {{ staged }} as input
        {% if meta.get('date_column') in meta.key -%}
            {% call when_resuming() %}where input.{{ meta.date_column }} >= {{ redo_from() }}{% endcall %}
        {%- elif meta.get('date_column') -%}
            {% call when_resuming() %}
                where (input.{{ meta.key | join(', input.') }}) in (
                    select {{ meta.key | join(', ') }} from {{ staged }} where {{ meta.date_column }} >= {{ redo_from() }}
                )
            {% endcall %}
        {%- endif %}
    ) as copies
    where copy_number > 1
{% endmacro %}


{#- 'instrument_id=SBER, trade_id=7, side=buy' -#}
{% macro row_key(columns, alias='input') -%}
    concat_ws(', '
    {%- for column in columns %}, '{{ column }}=' || coalesce({{ as_text(alias ~ '.' ~ column) }}, ''){% endfor -%}
    )
{%- endmacro %}
