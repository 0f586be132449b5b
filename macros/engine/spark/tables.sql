{#- Spark has no transactions. A killed build is repaired by the next one because a table changes in
    only two ways:
      a swap             leaves no state until the model has finished, so it is redone in full;
      partition writes   leave the old state, which has not seen the change, so they are done again.
    leftovers.sql removes what either leaves lying about. -#}

{#- The tables that grow with trades or client-days. The rest are small, and a file for each day
    would cost more than rewriting them. -#}
{% macro is_partitioned() %}
    {% set meta = model.config.meta %}
    {% set keys = meta.get('key_columns', []) %}
    {{ return(meta.get('refresh') == 'by_date' and ('client_id' in keys or 'golden_id' in keys)) }}
{% endmacro %}


{% macro spark__column_types(relation) %}
    {% set names = {
        'string': 'text', 'varchar': 'text', 'int': 'integer', 'decimal': 'numeric',
        'timestamp_ntz': 'timestamp', 'timestamp': 'timestamp with time zone',
    } %}
    {% set columns = [] %}
    {% for column in spark__readable_columns(relation) %}
        {% set type_name = column.dtype.split('(')[0] %}
        {% do columns.append(column.name ~ ' ' ~ names.get(type_name, type_name)) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}


{#- REBALANCE gathers each day into few files, and splits a day that is too large for one task. -#}
{% macro spark__stage_rows(staged, query, meta) %}
    {% set steps = store_spark_steps(staged, query) %}
    {% set statement %}
        create table {{ staged }} using parquet comment {{ spark_string(model.description) }}
        {% if is_partitioned() %}
            partitioned by ({{ meta.date_column }})
            as select /*+ rebalance({{ meta.date_column }}) */ * from (
                {{ steps.query }}
            ) as built
        {% else %}
            as {{ steps.query }}
        {% endif %}
    {% endset %}
    {% do adapter.execute(statement) %}
    {% for table in steps.tables %}{% do drop_spark_table(table) %}{% endfor %}
{% endmacro %}


{% macro spark__swap_table(relation, staged, meta) %}
    {% set old = load_relation(relation) %}
    {% do adapter.execute('drop view if exists ' ~ relation) if old and old.is_view else drop_spark_table(relation) %}
    {% do adapter.execute('alter table ' ~ staged ~ ' rename to ' ~ relation) %}
    {#- A post-hook may look the table up before dbt has noted it. -#}
    {% do adapter.cache_added(relation) %}
{% endmacro %}


{#- Replaces the rows from `first_date` on (none: no rows), and drops the staged table. -#}
{% macro replace_dates(relation, staged, meta, first_date) %}
    {% if not first_date %}
        {% do drop_spark_table(staged) %}
    {% elif meta.refresh == 'whole' or first_date == beginning() %}
        {% do swap_table(relation, staged, meta) %}
    {% elif is_partitioned() and table_properties(relation).get('moex_overwriting') != 'true' %}
        {% do replace_partitions(relation, staged, meta.date_column, first_date) %}
        {% do drop_spark_table(staged) %}
    {% else %}
        {% set kept %}
            insert into {{ staged }}
            select /*+ rebalance{{ '(' ~ meta.date_column ~ ')' if is_partitioned() }} */ *
            from {{ relation }}
            where {{ meta.date_column }} < date '{{ first_date }}'
        {% endset %}
        {% do adapter.execute(kept) %}
        {% do swap_table(relation, staged, meta) %}
    {% endif %}
{% endmacro %}


{#- An overwrite touches only the days that have new rows, so those left with none are dropped.
    A killed one leaves files in the table's folder under names that SQL cannot learn. So the table is
    marked until its state is saved, and a marked table is copied and swapped. -#}
{% macro replace_partitions(relation, staged, date_column, first_date) %}
    {% set emptied = partition_dates(relation) | select('ge', first_date) | reject('in', partition_dates(staged)) | list %}
    {% do adapter.execute('alter table ' ~ relation ~ " set tblproperties ('moex_overwriting' = 'true')") %}
    {% do adapter.execute('insert overwrite ' ~ relation ~ ' select * from ' ~ staged) %}
    {% if emptied %}
        {% set statement %}
            alter table {{ relation }} drop
            {% for day in emptied %}partition ({{ date_column }} = '{{ day }}'){{ ', ' if not loop.last }}{% endfor %}
        {% endset %}
        {% do adapter.execute(statement) %}
    {% endif %}
{% endmacro %}


{% macro partition_dates(relation) %}
    {% set names = run_query('show partitions ' ~ relation).rows | map('first') | join(' ') %}
    {{ return(modules.re.findall('=([0-9-]+)', names)) }}
{% endmacro %}


{% macro drop_spark_table(relation) %}
    {% do adapter.execute('drop table if exists ' ~ relation) %}
{% endmacro %}


{% macro spark__replace_indexes(relation, indexes) %}{% endmacro %}


{#- Replacing a view drops its properties, so the state is written with it. A changed definition is
    left out of it until the model has finished. -#}
{% macro spark__replace_view(relation, query) %}
    {% set state = read_states([model.name]).get(model.name, {}) %}
    {% set statement %}
        create or replace view {{ relation }}
        comment {{ spark_string(model.description) }}
        {{ state_properties(state if state.get('definition') == local_md5(query) else dict(state, definition=none)) }}
        as {{ query }}
    {% endset %}
    {#- An earlier release may have kept the model as a table. -#}
    {% set old = load_relation(relation) %}
    {% do drop_spark_table(relation) if old and old.is_table %}
    {% do adapter.execute(statement) %}
{% endmacro %}
