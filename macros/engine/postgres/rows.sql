{#- Writes only the rows that differ, and logs them. All of it is in the model's one transaction. -#}

{% macro postgres__stage_rows(staged, query, meta) %}
    {% do stage_slice(staged, query, meta, {}) %}
{% endmacro %}


{#- Returns the number of rows. With every parent cut to the same ids, the planner expects one row where there
    are thousands. A nested loop could then take minutes, and a hash join takes a scan of each parent at worst. -#}
{% macro stage_slice(staged, query, meta, slice) %}
    {% set is_hashed = slice.get('is_long') or meta.get('is_joined_by_hash') %}
    {% do adapter.execute('set local enable_nestloop = off') if is_hashed %}
    {% set response = adapter.execute('create table ' ~ staged ~ ' as\n' ~ query)[0] %}
    {% do adapter.execute('set local enable_nestloop to default') if is_hashed %}
    {{ return(response.rows_affected) }}
{% endmacro %}


{#- Makes a slice of the table equal to the staged rows, and drops those. -#}
{% macro write_slice(relation, staged, meta, plan, slice, row_count) %}
    {% set query %}
        {% if slice.get('is_empty') %}
            {{ log_changed_days(staged, meta) }};
            {{ restate_new_rows(relation, staged, meta, plan, slice) }}
            insert into {{ relation }} table {{ staged }};
        {% elif differs_throughout(relation, staged, meta, slice, row_count) %}
            with gone as (delete from {{ relation }} where {{ in_slice(model, slice) }} returning {{ meta.date_column }})
            {{ log_changed_days(
                '(table gone union all select ' ~ meta.date_column ~ ' from ' ~ staged ~ ') as days', meta, slice.ids.instruments
            ) }};
            insert into {{ relation }} table {{ staged }};
        {% else %}
            {{ write_differences(relation, staged, meta, plan, slice) }}
        {% endif %}
        drop table {{ staged }}
    {% endset %}
    {% do adapter.execute(query) %}
{% endmacro %}


{#- A split changes every running total of its instrument, and comparing them all costs more than
    replacing them. So sample five days: of 1,000 rows on them, more than 900 must differ. -#}
{% macro differs_throughout(relation, staged, meta, slice, row_count) %}
    {% set is_large = row_count > count_var('moex_rebuild_above_rows', at_least=0) %}
    {% if not is_large or slice.ids | list != ['instruments'] or meta.get('restated') or meta.get('channel_column') %}
        {{ return(false) }}
    {% endif %}
    {% set day = meta.date_column %}
    {% set query %}
        with days as (
            select percentile_disc(array[0.1, 0.3, 0.5, 0.7, 0.9]) within group (order by {{ day }}) as dates
            from {{ staged }}
        ),
        sample as (
            select * from {{ staged }} where {{ day }} = any(cast((table days) as date[]))
        )
        select 10 * count(*) > 9 * (select count(*) from sample)
        from (
            table sample
            except all
            select * from {{ relation }} where {{ day }} = any(cast((table days) as date[])) and {{ in_slice(model, slice) }}
        ) as new_rows
    {% endset %}
    {{ return(run_query(query).rows[0][0]) }}
{% endmacro %}


{% macro write_differences(relation, staged, meta, plan, slice) %}
    {% set places = relation.incorporate(path={'identifier': relation.identifier ~ '__diff'}) %}
    {% set is_gone = 'ctid = any(array(select place from ' ~ places ~ ' where sign = -1))' %}
    {% set gone = '(select * from ' ~ relation ~ ' where ' ~ is_gone ~ ')' %}
    {% set come = '(select * from ' ~ staged ~ ' where ctid = any(array(select place from ' ~ places ~ ' where sign = 1)))' %}
    -- Rows are compared as text, in which 1.0 is not 1.00, and by their number of copies.
    create table {{ places }} as
    with compared as (
        select -1 as sign, ctid as place, cast(row(stored.*) as text) collate "C" as content
        from {{ relation }} as stored
        where {{ in_slice(model, slice) }}
        union all
        select 1, ctid, cast(row(staged.*) as text) collate "C" from {{ staged }} as staged
    ),
    counted as (
        select sign, place, sum(sign) over (partition by hashtext(content), content) as surplus from compared
    )
    select sign, place from counted where surplus != 0;

    {{ log_changed_rows(relation, gone ~ ' union all ' ~ come, meta, slice) }};
    {{ restate_rows(relation, gone, come, meta, plan) }}
    delete from {{ relation }} where {{ is_gone }};
    insert into {{ relation }} {{ come }};
    drop table {{ places }};
{% endmacro %}


{#- The next model's plan must know the new dates. A small sample is enough, and quick. -#}
{% macro analyze_table(relation) %}
    set local default_statistics_target = 20;
    analyze {{ relation }};
{% endmacro %}


{#- In a large table, a day's rows leave the spread of the figures as it was. Autovacuum sees to those. -#}
{% macro analyze_changes(relation) %}
    {% set meta = model.config.meta %}
    {% set rows = "select reltuples from pg_class where oid = '" ~ relation.include(database=false) ~ "'::regclass" %}
    {% set is_large = meta.refresh == 'by_date' and run_query(rows).rows[0][0] > count_var('moex_rebuild_above_rows', at_least=0) %}
    {% set columns = meta.indexes | sum(start=[meta.date_column] + meta.key_columns) | unique %}
    {{ analyze_table(relation ~ ' (' ~ columns | join(', ') ~ ')' if is_large else relation) }}
{% endmacro %}
