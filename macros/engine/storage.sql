{#- How an engine stores rows and state. The implementations are in the folder of each engine. -#}

{#- Once for each dbt command that runs models, seeds or tests. -#}
{% macro prepare_session() %}
    {{ return(adapter.dispatch('prepare_session', 'moex_marts')()) }}
{% endmacro %}

{% macro default__prepare_session() %}{% endmacro %}

{#- Whether a model's statements take effect together. -#}
{% macro has_transactions() %}{{ return(target.type == 'postgres') }}{% endmacro %}

{#- Once for each run, before any model. -#}
{% macro prepare_state() %}
    {{ return(adapter.dispatch('prepare_state', 'moex_marts')()) }}
{% endmacro %}

{#- Starts work on the current model. Returns
      exists      whether its table or view is there, and is no clone
      is_damaged  whether its table is not as an ordinary build left it
      states      {model name: state}, without those that are damaged, cloned or deferred -#}
{% macro open_model(names) %}
    {% if invocation_args_dict.get('defer') %}
        {% set own = [] %}
        {% for name in names if name == model.name or not is_deferred(graph.nodes.get('model.moex_marts.' ~ name, {})) %}
            {% do own.append(name) %}
        {% endfor %}
        {% set names = own %}
    {% endif %}
    {{ return(adapter.dispatch('open_model', 'moex_marts')(names)) }}
{% endmacro %}

{% macro read_states(names) %}
    {{ return(adapter.dispatch('read_states', 'moex_marts')(names)) }}
{% endmacro %}

{#- Makes later changes by others to the model's new table or view noticeable. -#}
{% macro seal_model(relation) %}
    {{ return(adapter.dispatch('seal_model', 'moex_marts')(relation)) }}
{% endmacro %}

{% macro default__seal_model(relation) %}{% endmacro %}

{% macro save_state(relation, state) %}
    {{ return(adapter.dispatch('save_state', 'moex_marts')(relation, state)) }}
{% endmacro %}

{#- Each column as 'name type', with the type spelled as in the YAML. -#}
{% macro column_types(relation) %}
    {{ return(adapter.dispatch('column_types', 'moex_marts')(relation)) }}
{% endmacro %}

{% macro stage_rows(staged, query, meta) %}
    {{ return(adapter.dispatch('stage_rows', 'moex_marts')(staged, query, meta)) }}
{% endmacro %}

{#- Makes the staged table the model's table. -#}
{% macro swap_table(relation, staged, meta) %}
    {{ return(adapter.dispatch('swap_table', 'moex_marts')(relation, staged, meta)) }}
{% endmacro %}

{% macro replace_indexes(relation, indexes) %}
    {{ return(adapter.dispatch('replace_indexes', 'moex_marts')(relation, indexes)) }}
{% endmacro %}

{% macro replace_view(relation, query) %}
    {{ return(adapter.dispatch('replace_view', 'moex_marts')(relation, query)) }}
{% endmacro %}
