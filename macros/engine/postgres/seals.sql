{#- Notices, without reading it, that a table is not as the last build left it.

    A trigger on the table breaks its seal in build_state at any write but the build's own. The seal
    is made of that trigger's identity and version and of the columns, so it also stops matching when
    the table is replaced or altered, or the trigger has been switched off for a while. -#}

{#- PL/pgSQL that gives build_state what seals need. -#}
{% macro prepare_seals(table) %}
    if not exists (
        select from pg_attribute where attrelid = '{{ table.include(database=false) }}'::regclass and attname = 'seal'
    ) then
        alter table {{ table }} add column relation text, add column seal text;
    end if;
    if to_regprocedure('{{ seal_breaker() }}()') is null then
        create function {{ seal_breaker() }}() returns trigger
        language plpgsql security definer set search_path = pg_catalog, pg_temp as $break$
        begin
            update {{ table.include(database=false) }} set seal = 'r:broken'
            where model = tg_argv[0] and to_regclass(relation) = tg_relid and seal != 'r:broken';
            return null;
        exception when undefined_table then
            return null;
        end $break$;
        revoke all on function {{ seal_breaker() }}() from public;
    end if;
{% endmacro %}


{% macro seal_breaker() -%}
    {{ adapter.quote(state_table().schema) }}.moex_break_seal
{%- endmacro %}


{#- The seal that a row of pg_class would get now. It begins with the relkind. A view is bound to
    tables and not to their names, so its seal has the names: a user may have swapped an input. -#}
{% macro present_seal() %}
    case relkind
        when 'r' then (
            select 'r:' || md5(concat_ws(' ', guard.oid, guard.xmin, array(
                select (attnum, attname, atttypid, atttypmod) from pg_attribute
                where attrelid = pg_class.oid and attnum > 0
                order by attnum
            )))
            from pg_trigger as guard
            where tgrelid = pg_class.oid and tgname = 'moex_seal'
        )
        when 'v' then (
            select 'v:' || md5(concat_ws(' ', rule.oid, rule.xmin, array(
                select pg_describe_object(refclassid, refobjid, refobjsubid) from pg_depend
                where classid = 'pg_rewrite'::regclass and objid = rule.oid
                order by 1
            )))
            from pg_rewrite as rule
            where ev_class = pg_class.oid and rulename = '_RETURN'
        )
    end
{% endmacro %}


{#- A table that --empty has made stays unsealed. -#}
{% macro postgres__seal_model(relation) %}
    {% set name = relation.include(database=false) %}
    {% set query %}
        {% if relation.is_table %}
            create or replace trigger moex_seal after insert or update or delete or truncate on {{ relation }}
            when (current_setting('moex_marts.building', true) is distinct from '{{ model.name }}')
            execute function {{ seal_breaker() }}('{{ model.name }}');
            alter table {{ relation }} enable always trigger moex_seal;
        {% endif %}
        update {{ state_table() }}
        set relation = '{{ name }}', seal = {{ "'r:empty'" if flags.EMPTY and relation.is_table else present_seal() }}
        from pg_class
        where model = '{{ model.name }}' and pg_class.oid = '{{ name }}'::regclass
    {% endset %}
    {% do adapter.execute(query) %}
{% endmacro %}


{#- A model rebuilds its own table, but must not be built from a damaged parent. -#}
{% macro report_damage(name, relation, was_emptied) %}
    {% set fault = relation | replace('"', '')
        ~ (' was emptied by --empty' if was_emptied else ' is not as the last build left it') %}
    {% if name == model.name %}
        {% do log('moex_marts: ' ~ fault ~ ', so it is rebuilt.', info=true) if not was_emptied %}
    {% elif name in upstream_nodes(model) | map(attribute='name') %}
        {% do exceptions.raise_compiler_error(fault ~ '. Build with the parents: --select +' ~ model.name) %}
    {% endif %}
{% endmacro %}


{#- For a staging view: the identity of the loader's triggers that move its input's load times. If they
    have been off, or a copy has taken the table's place, a row may have changed under its old time. -#}
{% macro stamping_version() %}
    {% if not (has_transactions() and model.name.startswith('stg_moex__')) %}
        {{ return('') }}
    {% endif %}
    {% set name = model.name.removeprefix('stg_moex__') %}
    {% if var('moex_' ~ name ~ '_model', none) %}
        {{ return('') }}
    {% endif %}
    {% set table = input_contract(name) %}
    {% set query %}
        select coalesce(string_agg(concat_ws(' ', stamp.oid, stamp.xmin), ' ' order by tgname), '')
        from pg_trigger as stamp
        inner join pg_class on tgrelid = pg_class.oid
        inner join pg_namespace on relnamespace = pg_namespace.oid
        where
            (nspname, relname) = ({{ quoted_list([table.schema, table.identifier]) }})
            and tgname in ('stamp_changed_row', 'stamp_new_row')
    {% endset %}
    {{ return(run_query(query).rows[0][0] or '') }}
{% endmacro %}
