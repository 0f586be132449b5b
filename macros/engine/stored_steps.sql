{#- A CTE of a table model's own `with` that later steps read many times. PostgreSQL works such a CTE
    out once. Spark copies it into every use, and into every round of a recursion, so there it is
    written to a scratch table first. The result is the same. -#}
{% macro stored_step(name) -%}
    {{ name }} as (
        {{- '/* store ' ~ name ~ ' */' if target.type == 'spark' }}
        {{ caller() }}
        {{ '/* stored ' ~ name ~ ' */' if target.type == 'spark' -}}
    )
{%- endmacro %}


{#- Writes each stored_step of `query` beside `staged`. Returns {query: reading them, tables: to drop}. -#}
{% macro store_spark_steps(staged, query) %}
    {% set result = {'query': query} %}
    {% set tables = {} %}
    {% for name in modules.re.findall('/\\* store (\\w+) \\*/', query) %}
        {% do tables.update({name: staged.incorporate(path={'identifier': staged.identifier ~ '_' ~ name})}) %}
    {% endfor %}
    {% do delete_folders(staged.schema, tables.values() | map(attribute='identifier') | list, this.identifier) %}

    {% for name, table in tables.items() %}
        {% set before, rest = result.query.split('/* store ' ~ name ~ ' */') %}
        {% set body, after = rest.split('/* stored ' ~ name ~ ' */') %}
        {% set earlier_steps = before[modules.re.search('(?m)^with\\s', before).start():] %}
        {% do adapter.execute(
            'create table ' ~ table ~ ' using parquet as\n' ~ earlier_steps ~ body ~ ')\nselect * from ' ~ name
        ) %}
        {% do result.update(query=before ~ 'select * from ' ~ table ~ after) %}
    {% endfor %}
    {{ return(dict(result, tables=tables.values() | list)) }}
{% endmacro %}
