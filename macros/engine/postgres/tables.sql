{#- All of this runs in the model's one transaction: readers see the old rows or the new. -#}

{% macro postgres__column_types(relation) %}
    {% set query %}
        select attname || ' ' || replace(format_type(atttypid, null), ' without time zone', '')
        from pg_attribute
        where attrelid = to_regclass('{{ relation.include(database=false) }}') and attnum > 0 and not attisdropped
        order by attnum
    {% endset %}
    {{ return(run_query(query).columns[0].values() | list) }}
{% endmacro %}


{#- The staged table takes the old one's place. If something that cannot move hangs on the old one,
    and the columns are the same, it stays and takes the staged rows instead. -#}
{% macro postgres__swap_table(relation, staged, meta) %}
    {% set indexes = meta.indexes + (model.config.get('indexes') or []) %}
    {% set is_kept = 'select ' ~ has_same_columns(relation, staged) ~ ' and ' ~ has_fixtures(relation) %}
    {% if load_relation(relation) and run_query(is_kept).rows[0][0] %}
        {% do adapter.execute(refill_table(relation, staged) ~ 'drop table ' ~ staged) %}
        {% do replace_indexes(relation, indexes) %}
    {% else %}
        {% set query %}
            {{ create_model_indexes(staged, indexes) }}
            {{ analyze_table(staged) }}
            do $swap$ begin {{ take_place(relation, staged) }} end $swap$;
            {% for index in indexes %}
                alter index "{{ relation.schema }}"."{{ staged.identifier }}_ix{{ loop.index }}"
                rename to "{{ relation.identifier }}_ix{{ loop.index }}";
            {% endfor %}
        {% endset %}
        {% do adapter.execute(query) %}
    {% endif %}
{% endmacro %}


{#- Makes `copy` a table with the rows of a small one. It writes nothing if it has them already. -#}
{% macro copy_table(original, copy) %}
    {% set staged = staged_beside(copy) %}
    {% set query %}
        do $copy$ begin
            if not {{ has_same_columns(copy, original) }} then
                create table {{ staged }} as table {{ original }};
                {{ analyze_table(staged) }}
                {{ take_place(copy, staged) }}
            elsif exists (
                (table {{ copy }} except all table {{ original }})
                union all
                (table {{ original }} except all table {{ copy }})
            ) then
                {{ refill_table(copy, original) }}
            end if;
        end $copy$
    {% endset %}
    {% do adapter.execute(query) %}
{% endmacro %}


{% macro postgres__replace_view(relation, query) %}
    {% set staged = staged_beside(relation) %}
    {% set statement %}
        do $replace$
        declare
            definition constant text := $definition${{ query }}$definition$;
        begin
            execute $name$create or replace view {{ relation }} as $name$ || definition;
        exception when invalid_table_definition or wrong_object_type then
            -- The columns have changed, or a table has the name.
            execute $name$create view {{ staged }} as $name$ || definition;
            {{ take_place(relation, staged) }}
        end $replace$
    {% endset %}
    {% do adapter.execute(statement) %}
{% endmacro %}


{% macro refill_table(relation, rows) %}
    delete from {{ relation }};
    insert into {{ relation }} table {{ rows }};
    {{ analyze_table(relation) }}
{% endmacro %}


{#- Whether `relation` is a table, and has the columns of `other`. -#}
{% macro has_same_columns(relation, other) %}
    exists (
        select from pg_class
        where oid = to_regclass('{{ relation.include(database=false) }}') and relkind = 'r' and
        {% for each in (relation, other) %}
            array(
                select (attname, atttypid, atttypmod) from pg_attribute
                where attrelid = to_regclass('{{ each.include(database=false) }}') and attnum > 0 and not attisdropped
                order by attnum
            ) {{ '=' if loop.first }}
        {% endfor %}
    )
{% endmacro %}
