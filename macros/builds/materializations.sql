{#- dbt's own materializations drop dependent views, keep rows whose key has left the input, and
    cannot tell what changed. These two replace them for every model of the project. -#}

{% materialization moex_table, default %}
    {% set relation = this.incorporate(type='table') %}
    {% set meta = config.get('meta') %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {% set plan = moex_marts.plan_table(sql) %}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}

    {% set outcome = {'first_dates': {}, 'is_new': false} %}
    {% if plan.first_date %}
        {% set outcome = moex_marts.refresh_table(relation, sql, meta, plan) %}
    {% endif %}

    {% do moex_marts.finish_model(relation, plan.old, dict(plan.state, indexes=meta.indexes), outcome) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}


{% materialization moex_view, default %}
    {% set relation = this.incorporate(type='view') %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {% set saved = moex_marts.open_model([model.name]) %}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}

    {% set old = saved.states.get(model.name, {}) %}
    {% set definition = local_md5(sql) %}
    {% set is_changed = definition != old.get('definition') %}
    {#- A view is bound to a table, not to its name, and a user may have swapped an input's table. -#}
    {% if is_changed or not saved.exists or model.fqn[1] == 'staging' or should_full_refresh() %}
        {% do write(sql) %}
        {% do moex_marts.replace_view(relation, sql) %}
        {% do moex_marts.check_contract(relation) %}
    {% endif %}

    {% do moex_marts.finish_model(relation, old, dict(old, definition=definition), {
        'first_dates': {'*': moex_marts.beginning()} if is_changed else {},
        'is_new': is_changed or not saved.exists,
    }) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}


{% macro finish_model(relation, old_state, state, outcome) %}
    {% set descriptions = local_md5(model.description ~ model.columns.values() | map(attribute='description') | list) %}
    {% if outcome.is_new or descriptions != old_state.get('descriptions') %}
        {% do persist_docs(relation, model) %}
    {% endif %}
    {% if relation.is_table and not outcome.is_new and state.indexes != old_state.get('indexes') %}
        {% do replace_indexes(relation, state.indexes) %}
    {% endif %}
    {% do apply_grants(relation, config.get('grants'), should_revoke=false) if config.get('grants') %}

    {% set state = dict(state, descriptions=descriptions) %}
    {% set state = with_change(state, outcome.first_dates) if outcome.first_dates else state %}
    {% do save_state(relation, state) if state != old_state %}
    {% do run_hooks(post_hooks, inside_transaction=true) %}
    {% do adapter.commit() %}
    {% do run_hooks(post_hooks, inside_transaction=false) %}

    {% set first_date = outcome.first_dates.values() | min if outcome.first_dates else none %}
    {% set labels = {none: 'UNCHANGED', beginning(): 'BUILT', end_of_time(): 'UPDATED'} %}
    {% do store_raw_result('main', message=labels.get(first_date, 'FROM ' ~ first_date), code='OK', rows_affected=none) %}
{% endmacro %}


{% macro start_build() %}
    {% do prepare_session() if execute %}
    {% if execute and flags.WHICH in ('build', 'run', 'retry') %}
        {% do prepare_state() %}
        {% set ours = selected_resources | select('in', graph.nodes) | map('truncate', 17, true, '', 0) %}
        {% if 'model.moex_marts.' in ours and 'model.moex_marts.int_moex__input_days' not in selected_resources %}
            {% do log('moex_marts: this selection does not look for new input. Put + before it to do so.', info=true) %}
        {% endif %}
    {% endif %}
    {{ return('') }}
{% endmacro %}
