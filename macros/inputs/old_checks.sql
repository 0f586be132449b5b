{#- The error rows of one input. `checks` lists [name, condition, message], in SQL over the input,
    which is aliased `input`; the call's body holds the joins that they need. The contract's own
    checks are added: required columns, accepted values, dates and the key. -#}
{% macro failed_checks(name, checks=[], where='true') %}
    {%- set staged = ref('stg_moex__' ~ name) -%}
    {%- set relation = input_relation(name) -%}
    {%- set joins = caller() if caller else '' -%}
    {%- if execute -%}
        {%- set meta = input_contract(name).config.meta -%}
        {%- set checks = listed_contract_checks(name) + checks -%}
        {%- set is_dated = meta.get('date_column') -%}
        select
            failed.found_on,
            'error' as severity,
            checks.check_name,
            '{{ name }}' as input_table,
            failed.row_key,
            case checks.check_number
                {%- for check in checks %}
                when {{ loop.index }} then failed.message_{{ loop.index }}
                {%- endfor %}
            end as message
        from (
            select
                {{ input_date(name, 'input') }} as found_on,
                {{ row_key(meta.key) }} as row_key
                {%- for check_name, condition, message in checks %},
                case when {{ condition }} then {{ message }} end as message_{{ loop.index }}
                {%- endfor %}
            from {{ staged }} as input
            {{ joins }}
            where
                {{ where }}
                and ({{ checks | map(attribute=1) | join('\n                or ') }})
                {% if is_dated -%}
                {% call when_resuming() %}and input.{{ meta.date_column }} >= {{ redo_from() }}{% endcall %}
                {%- endif %}
        ) as failed
        inner join (
            values {% for check in checks %}({{ loop.index }}, '{{ check[0] }}'){{ ', ' if not loop.last }}{% endfor %}
        ) as checks (check_number, check_name)
            on case checks.check_number
                {%- for check in checks %}
                when {{ loop.index }} then failed.message_{{ loop.index }} is not null
                {%- endfor %}
            end
        {% if input_exists(relation) and not has_unique_index(relation, meta.key) -%}
        union all
        {{ repeated_keys(name, staged, meta) }}
        {%- endif %}
    {%- endif -%}
{% endmacro %}


{% macro listed_contract_checks(name) %}
    {% set contract = input_contract(name) %}
    {% set checks = [['missing_value', 'input.row_version is null', "'the load time is empty'"]] %}
    {% for column in contract.columns.values() %}
        {% set value, meta = 'input.' ~ column.name, column.config.meta %}
        {% if not meta.get('optional') %}
            {% do checks.append(['missing_value', value ~ ' is null', "'" ~ column.name ~ " is empty'"]) %}
        {% endif %}
        {% if meta.get('values') %}
            {% set accepted = meta['values'] %}
            {% do checks.append(must_be(
                'unknown_value', column.name, 'in (' ~ quoted_list(accepted) ~ ')', 'one of ' ~ accepted | join(', ')
            )) %}
        {% endif %}
        {% if column.name == contract.config.meta.get('date_column') %}
            {% do checks.append(must_be('impossible_date', column.name, "> date '" ~ beginning() ~ "'", 'after 1900')) %}
        {% endif %}
        {% if column.data_type == 'numeric' and target.type == 'postgres' %}
            {#- Only NaN and the infinities have no scale. -#}
            {% set test = 'is null or scale(' ~ value ~ ') is not null' %}
            {% do checks.append(must_be('not_a_number', column.name, test, 'finite')) %}
        {% endif %}
    {% endfor %}
    {{ return(checks) }}
{% endmacro %}


{#- A check that a column, where it is filled, meets `test`. -#}
{% macro must_be(check_name, column, test, wording) %}
    {{ return([
        check_name,
        'not (input.' ~ column ~ ' ' ~ test ~ ')',
        "'" ~ column ~ " is ' || " ~ as_text('input.' ~ column) ~ " || ', and must be " ~ wording ~ "'",
    ]) }}
{% endmacro %}


{% macro must_be_positive(column) %}
    {{ return(must_be('non_positive_' ~ column, column, '> 0', 'above zero')) }}
{% endmacro %}


{#- A check that a column, where it is filled, has found its row: `match` is null if it has not. -#}
{% macro must_be_known(check_name, column, match, place) %}
    {{ return([
        check_name,
        '(input.' ~ column ~ ' is not null and ' ~ match ~ ' is null)',
        "'" ~ column ~ " ' || " ~ as_text('input.' ~ column) ~ " || ' is not in " ~ place ~ "'",
    ]) }}
{% endmacro %}
