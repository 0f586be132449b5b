{#- Spark makes, moves and deletes a table's folder apart from its entry in the metastore. A kill between
    the two leaves a folder with no table, which `drop table` ignores and `create table` and `rename`
    refuse. -#}

{#- Before any model or seed: drops the scratch tables of earlier builds, and the folders that are in
    the way of this one. -#}
{% macro clear_leftovers() %}
    {% set nodes = (project_nodes() + project_nodes('seed')) | rejectattr('config.materialized', 'eq', 'ephemeral') %}
    {% for schema, members in nodes | groupby('schema') if run_query("show schemas like '" ~ schema ~ "'").rows %}
        {% set present = run_query('show tables in ' ~ schema).rows | map(attribute=1) | list %}
        {% set scratch = modules.re.compile('(moex|' ~ members | join('|', attribute='alias') ~ ')__new') %}
        {% for name in present if scratch.match(name) %}
            {% do drop_spark_table(schema ~ '.' ~ name) %}
        {% endfor %}

        {% set folders = [] %}
        {% for node in members if node.config.materialized != 'moex_view' %}
            {% do folders.append(node.alias) if node.alias not in present %}
            {% do folders.append(node.alias ~ '__new') if node.resource_type == 'model' %}
        {% endfor %}
        {% do delete_folders(schema, folders) %}
    {% endfor %}
{% endmacro %}


{#- SQL cannot delete a folder, but a managed table takes its partitions with it wherever they lie.
    That table is scratch too, so after a kill it is dropped before anything is built in those folders. -#}
{% macro delete_folders(schema, names, owner='moex') %}
    {% if names %}
        {% set root = dict(run_query('describe schema ' ~ schema).rows | map('list'))['Location'] %}
        {% set broom = schema ~ '.' ~ owner ~ '__new_broom' %}
        {% set statement %}
            alter table {{ broom }} add
            {% for name in names %}
                partition (folder = {{ loop.index }}) location {{ spark_string(root ~ '/' ~ name | lower) }}
            {% endfor %}
        {% endset %}
        {% do adapter.execute('create table ' ~ broom ~ ' (unused int, folder int) using parquet partitioned by (folder)') %}
        {% do adapter.execute(statement) %}
        {% do drop_spark_table(broom) %}
    {% endif %}
{% endmacro %}
