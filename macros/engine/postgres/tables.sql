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


{% macro create_model_indexes(relation, indexes) %}
    {% for columns in indexes %}
        create index "{{ relation.identifier }}_ix{{ loop.index }}" on {{ relation }} ({{ columns | join(', ') }});
    {% endfor %}
{% endmacro %}


{% macro postgres__replace_indexes(relation, indexes) %}
    {% set query %}
        {% for number in range(1, 10) %}
            drop index if exists "{{ relation.schema }}"."{{ relation.identifier }}_ix{{ number }}";
        {% endfor %}
        {{ create_model_indexes(relation, indexes) }}
    {% endset %}
    {% do adapter.execute(query) %}
{% endmacro %}


{#- Grants move to the new table, and so do the views that we may alter. Other views are dropped. -#}
{% macro postgres__swap_table(relation, staged, meta) %}
    {% set retired = adapter.quote(relation.identifier ~ '__old') %}
    {% set query %}
        {{ create_model_indexes(staged, meta.indexes) }}
        {{ analyze_table(staged) }}
        -- One swap at a time: two tables may lie under the same view.
        select pg_advisory_xact_lock(hashtext('moex_marts swap'));
        do $swap$
        declare
            old_table regclass := to_regclass('{{ relation.include(database=false) }}');
            statements text[] := '{}';
            statement text;
        begin
            for statement in
                select format(
                    'grant %s %s on {{ staged }} to %s %s',
                    acl.privilege_type, '(' || quote_ident(granted.attname) || ')',
                    case when acl.grantee = 0 then 'public' else acl.grantee::regrole::text end,
                    case when acl.is_grantable then 'with grant option' end
                )
                from (
                    select null::name as attname, relacl from pg_class where oid = old_table
                    union all
                    select attname, attacl from pg_attribute
                    where attrelid = old_table and attname in (
                        select attname from pg_attribute
                        where attrelid = '{{ staged.include(database=false) }}'::regclass
                    )
                ) as granted, aclexplode(granted.relacl) as acl
            loop
                execute statement;
            end loop;

            for statement in
                select format(
                    'create or replace view %s %s as %s', oid::regclass,
                    'with (' || array_to_string(reloptions, ', ') || ')', pg_get_viewdef(oid)
                )
                from pg_class
                where relkind = 'v' and oid in (
                    select rule.ev_class
                    from pg_depend inner join pg_rewrite as rule on pg_depend.objid = rule.oid
                    where pg_depend.classid = 'pg_rewrite'::regclass and pg_depend.refobjid = old_table
                )
                order by oid
            loop
                -- Locks the view before the table, as its readers do, which avoids a deadlock.
                begin
                    execute statement;
                    statements := statements || statement;
                exception when insufficient_privilege then
                    null;
                end;
            end loop;

            alter table if exists {{ relation }} rename to {{ retired }};
            alter table {{ staged }} rename to {{ adapter.quote(relation.identifier) }};
            foreach statement in array statements loop
                begin
                    execute statement;
                exception when syntax_error_or_access_rule_violation then
                    null;
                end;
            end loop;
        end $swap$;
        drop table if exists "{{ relation.schema }}".{{ retired }} cascade;
        {% for columns in meta.indexes %}
            alter index "{{ relation.schema }}"."{{ staged.identifier }}_ix{{ loop.index }}"
            rename to "{{ relation.identifier }}_ix{{ loop.index }}";
        {% endfor %}
    {% endset %}
    {% do adapter.execute(query) %}
{% endmacro %}


{% macro postgres__replace_view(relation, query) %}
    {% set statement %}
        do $replace$ begin
            create or replace view {{ relation }} as
            {{ query }}
            ;
        exception when invalid_table_definition then
            -- The columns have changed.
            drop view {{ relation }} cascade;
            create view {{ relation }} as
            {{ query }}
            ;
        end $replace$
    {% endset %}
    {% do adapter.execute(statement) %}
{% endmacro %}
