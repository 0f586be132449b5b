{#- State is a row for each model, written in the transaction that writes the model's rows. -#}

{% macro state_table() %}
    {% set node = project_node('int_moex__input_days') %}
    {{ return(api.Relation.create(node.database, node.schema, 'build_state')) }}
{% endmacro %}


{% macro postgres__prepare_state() %}
    {% set table = state_table() %}
    {% set query %}
        select pg_advisory_xact_lock(hashtext('{{ table }}'));
        do $prepare$ begin
            -- CREATE SCHEMA needs a right on the database even when the schema is there.
            if to_regnamespace('{{ adapter.quote(table.schema) }}') is null then
                create schema {{ adapter.quote(table.schema) }};
            end if;
            create table if not exists {{ table }} (model text primary key, state text not null);
            {{ prepare_seals(table) }}
        end $prepare$;
        {{ create_change_table() }};
        {{ create_restatements_table() }}
    {% endset %}
    {% do adapter.execute(query, auto_begin=true) %}
    {% do adapter.commit() %}
{% endmacro %}


{#- Locks and settings last for the transaction only, so a pooler may share the session. -#}
{% macro postgres__open_model(names) %}
    {% set kind = 'v' if model.config.materialized == 'moex_view' else 'r' %}
    {% set own_name = this.include(database=false) | string %}
    {% set query %}
        -- A second build waits here, then finds the work done.
        select pg_advisory_xact_lock(hashtext('{{ this }}'));
        set local moex_marts.building = '{{ model.name }}';
        set local jit = off;
        -- On skewed data the planner sorts millions of rows to merge them with a small table.
        set local enable_mergejoin = off;
        {% if kind == 'r' -%}
            {{ prefer_workers() if model.fqn[1] in ('shared', 'quality') or is_margin_alone() else share_workers() }}
        {%- endif %}
        select cast(json_build_array(
            (select relkind from pg_class where oid = to_regclass('{{ own_name }}')),
            json_object_agg(model, json_build_array(cast(state as json), relation, relkind, seal, {{ present_seal() }}))
        ) as text)
        from {{ state_table() }}
        left join pg_class on pg_class.oid = to_regclass(relation)
        where model = any(cast('{ {{- names | join(',') -}} }' as text[])) and seal is not null
    {% endset %}
    {% set own_kind, rows = fromjson(adapter.execute(query, auto_begin=true, fetch=true)[1].rows[0][0]) %}

    {% set saved = {'exists': kind == own_kind == 'r', 'is_damaged': false, 'states': {}} %}
    {% for name, (state, relation, found_kind, seal, found_seal) in (rows or {}).items() %}
        {% set is_own = name == model.name %}
        {% if is_own and (relation != own_name or seal[0] != kind) %}
            {#- The state is of a table that the model had under another name or materialization. -#}
        {% elif is_own and kind == 'v' %}
            {#- A view has no rows to lose: made again from the same SQL, it is no change. -#}
            {% do saved.update(exists=seal == found_seal) %}
            {% do saved.states.update({name: state}) %}
        {% elif seal == found_seal or seal[0] == found_kind == 'v' %}
            {% do saved.states.update({name: state}) %}
        {% elif seal[0] == found_kind %}
            {% do saved.update(is_damaged=true) if is_own %}
            {% do report_damage(name, relation, was_emptied=not state) %}
        {% endif %}
    {% endfor %}
    {{ return(saved) }}
{% endmacro %}


{#- For a model that the others wait for. By default, passing a row to the leader counts as ten rows' work. -#}
{% macro prefer_workers() %}
    set local parallel_tuple_cost = 0.005;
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


{#- Margin is one chain of models, which by itself would leave the other cores idle. -#}
{% macro is_margin_alone() %}
    {{ return(selected_resources and not (is_selected('int_pnl__trades') or is_selected('int_net_volume__windows'))) }}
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
    {% do adapter.execute(state_upsert(model.name, state)) %}
{% endmacro %}


{% macro state_upsert(name, state) %}
    insert into {{ state_table() }} values ('{{ name }}', {{ quoted_list([tojson(state)]) }})
    on conflict (model) do update set state = excluded.state
{% endmacro %}
