{#- An input's entry in models/staging/_sources.yml. -#}
{% macro input_contract(name) %}
    {{ return(graph.sources['source.moex_marts.moex_raw.' ~ name]) }}
{% endmacro %}


{#- Where an input is: the model named by moex_<input>_model, else the source. -#}
{% macro input_relation(name) %}
    {% set model_name = var('moex_' ~ name ~ '_model', none) %}
    {{ return(ref(model_name) if model_name else located_source(without_limit(source('moex_raw', name)))) }}
{% endmacro %}


{#- An input with exactly the contract's columns and types. An absent table has no rows, and an
    absent optional column is null. `row_version` changes whenever the row does: it is the load
    time, or a hash of the row where the table has no load time. -#}
{% macro input_table(name) %}
    {%- set relation = input_relation(name) -%}
    {%- if not execute -%}
        {{ return(relation) }}
    {%- endif -%}

    {%- set found = {} -%}
    {%- for column in input_columns(name, relation) -%}
        {%- do found.update({column.name | lower: column}) -%}
    {%- endfor -%}

    {%- set selected, present = [], [] -%}
    {%- for column in input_contract(name).columns.values() -%}
        {%- set type_name = 'rate' if column.config.meta.get('rate') else column.data_type -%}
        {%- if column.name in found -%}
            {%- do present.append(adapter.quote(found[column.name].name)) -%}
            {%- do selected.append(cast_input(found[column.name], type_name) ~ ' as ' ~ column.name) -%}
        {%- elif found and not column.config.meta.get('optional') -%}
            {%- do exceptions.raise_compiler_error(
                relation ~ ' has no column ' ~ column.name ~ ', which the input ' ~ name ~ ' needs.'
            ) -%}
        {%- else -%}
            {%- do selected.append('cast(null as ' ~ sql_type(type_name) ~ ') as ' ~ column.name) -%}
        {%- endif -%}
    {%- endfor -%}

    {%- set loaded_at = loaded_at_column(name, relation, found) -%}
    (
        select
            {{ selected | join(',\n            ') }},
            {{ adapter.quote(loaded_at.name) if loaded_at else hash_of(present) if found else '0' }} as row_version
        {{ 'from ' ~ relation if found else 'where false' }}
    ) as {{ name }}
{%- endmacro %}


{#- The input's load time among its `columns`, which are keyed by lower-case name, or none. -#}
{% macro loaded_at_column(name, relation, columns) %}
    {% set named = var('moex_' ~ name ~ '_loaded_at_column', none) %}
    {% set column = columns.get((var('moex_loaded_at_column') if named is none else named) | string | lower) %}
    {% if named and columns and not column %}
        {% do exceptions.raise_compiler_error(
            'moex_' ~ name ~ '_loaded_at_column names ' ~ named ~ ', which is not a column of ' ~ relation ~ '.'
        ) %}
    {% endif %}
    {{ return(column) }}
{% endmacro %}


{% macro input_columns(name, relation) %}
    {% if var('moex_' ~ name ~ '_model', none) or input_exists(relation) %}
        {% set columns = readable_columns(relation) %}
        {% if not columns and flags.WHICH in ('build', 'run') %}
            {% do exceptions.raise_compiler_error('No column of ' ~ relation ~ ' can be read. Is it built and granted?') %}
        {% endif %}
        {{ return(columns) }}
    {% elif var('moex_' ~ name ~ '_table', none) %}
        {% do exceptions.raise_compiler_error(
            'moex_' ~ name ~ '_table names ' ~ relation ~ ', which does not exist.'
        ) %}
    {% endif %}
    {{ return([]) }}
{% endmacro %}


{#- The first date that a row of an input can affect. A row with no usable date affects all. -#}
{% macro input_date(name, alias) %}
    {%- set column = input_contract(name).config.meta.get('date_column') if execute -%}
    {%- if column -%}
        greatest(cast({{ alias }}.{{ column }} as date), date '{{ beginning() }}')
    {%- else -%}
        date '{{ beginning() }}'
    {%- endif -%}
{% endmacro %}
