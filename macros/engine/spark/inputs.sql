{#- A source variable with a slash in it is a path: moex_<input>_table that of one input's Parquet
    files, and moex_raw_schema that of a folder with a subfolder for every input. -#}
{% macro spark__located_source(relation) %}
    {% if '/' not in relation.schema ~ relation.identifier %}
        {{ return(relation) }}
    {% endif %}
    {% set path = relation.identifier if '/' in relation.identifier else relation.schema ~ '/' ~ relation.identifier %}
    {{ return(api.Relation.create(schema='parquet', identifier='`' ~ path.replace('`', '``') ~ '`')) }}
{% endmacro %}


{% macro spark__input_exists(relation) %}
    {{ return(relation.schema == 'parquet' or load_relation(relation) is not none) }}
{% endmacro %}


{% macro spark__readable_columns(relation) %}
    {% set columns = [] %}
    {% for row in run_query('describe query select * from ' ~ relation).rows %}
        {% do columns.append({'name': row[0], 'dtype': row[1]}) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}


{#- The session's zone is Moscow's, so the cast itself converts a time with a zone. -#}
{% macro spark__cast_input(column, type_name) -%}
    cast({{ adapter.quote(column.name) }} as {{ sql_type(type_name) }})
{%- endmacro %}


{% macro spark__has_unique_index(relation, columns) %}
    {{ return(false) }}
{% endmacro %}


{#- In place of dbt-spark's, which in a session loads an empty cell as 'None' and a number as a float. -#}
{% macro spark__load_csv_rows(model, agate_table) %}
    {% set types = model.config.get('column_types', {}) %}
    {% set statement %}
        insert into {{ this }} select /*+ coalesce(1) */
        {% for name in agate_table.column_names -%}
            cast(col{{ loop.index }} as {{ types.get(name) or adapter.convert_type(agate_table, loop.index0) }})
            {{- ', ' if not loop.last }}
        {%- endfor %}
        from values
        {% for row in agate_table.rows -%}
            ({% for value in row -%}
                {{ 'null' if value is none else moex_marts.spark_string(value | string) }}{{ ', ' if not loop.last }}
            {%- endfor %}){{ ',' if not loop.last }}
        {% endfor %}
    {% endset %}
    {% do adapter.execute(statement) %}
    {{ return(statement) }}
{% endmacro %}
