{#- State is a row for each model, written in the transaction that writes the model's rows. -#}

{% macro state_table() %}
    {% set node = project_node('int_moex__input_days') %}
    {{ return(api.Relation.create(node.database, node.schema, 'build_state')) }}
{% endmacro %}


{% macro postgres__prepare_state() %}
    {% set table = state_table() %}
    {% set query %}
        select pg_advisory_xact_lock(hashtext('{{ table }}'));
        do $$ begin
            -- CREATE SCHEMA needs a right on the database even when the schema is there.
            if to_regnamespace('{{ adapter.quote(table.schema) }}') is null then
                create schema {{ adapter.quote(table.schema) }};
            end if;
        end $$;
        create table if not exists {{ table }} (model text primary key, state text not null)
    {% endset %}
    {% do adapter.execute(query, auto_begin=true) %}
    {% do adapter.commit() %}
{% endmacro %}


{% macro postgres__open_model(names) %}
    {% set query %}
        -- A second build waits here, then finds the work done.
        select pg_advisory_xact_lock(hashtext('{{ this }}'));
        set local jit = off;
        -- On skewed data the planner sorts millions of rows to merge them with a small table.
        set local enable_mergejoin = off;
        {{ share_workers() if model.fqn[1] not in ('shared', 'quality') }}
        select to_regclass('{{ this.include(database=false) }}') is not null, ({{ states_query(names) }})
    {% endset %}
    {% set exists, states = adapter.execute(query, auto_begin=true, fetch=true)[1].rows[0] %}
    {{ return({'exists': exists, 'states': fromjson(states)}) }}
{% endmacro %}


{#- The families run side by side. More workers than cores would only add the cost of passing rows. -#}
{% macro share_workers() %}
    {% for setting in ['max_parallel_workers_per_gather', 'max_parallel_maintenance_workers'] %}
        select set_config('{{ setting }}', cast(least(
            cast(current_setting('{{ setting }}') as integer),
            cast(current_setting('max_parallel_workers') as integer) / {{ target.threads }}
        ) as text), true);
    {% endfor %}
{% endmacro %}


{% macro postgres__read_states(names) %}
    {{ return(fromjson(run_query(states_query(names)).rows[0][0])) }}
{% endmacro %}


{% macro states_query(names) %}
    select cast(coalesce(json_object_agg(model, cast(state as json)), '{}') as text)
    from {{ state_table() }}
    where model in ({{ quoted_list(names) }})
{% endmacro %}


{% macro postgres__save_state(relation, state) %}
    {% set query %}
        insert into {{ state_table() }} values ('{{ model.name }}', {{ quoted_list([tojson(state)]) }})
        on conflict (model) do update set state = excluded.state
    {% endset %}
    {% do adapter.execute(query) %}
{% endmacro %}
