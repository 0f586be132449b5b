{#- Keeps bad input out of the marts. The gate's state has its verdict, `passed`:
      inputs     the change of int_moex__input_days that it checked
      errors_in  the inputs with errors that it let by, since the selected families do not read them -#}

{#- The gate's post-hook. It fails, naming the first errors, so that dbt skips everything after it. -#}
{% macro stop_on_input_errors() %}
    {% if execute and flags.WHICH != 'clone' and not flags.EMPTY %}
        {% set issues = ref('data_quality_issues') %}
        {% set query = 'select distinct input_table from ' ~ issues ~ " where severity = 'error' order by 1" %}
        {% set errors_in = run_query(query).rows | map('first') | list %}
        {% set stopping = errors_in | reject('in', inputs_not_in_use()) | list if errors_in %}

        {% set states = read_states([model.name, 'int_moex__input_days']) %}
        {% set verdict = none if stopping else {'inputs': latest_inputs(states), 'errors_in': errors_in} %}
        {% if verdict != states[model.name].get('passed') %}
            {% do save_state(this.incorporate(type='table'), dict(states[model.name], passed=verdict)) %}
        {% endif %}

        {% if stopping %}
            {% set message = describe_errors(issues, stopping) %}
            {% do adapter.commit() %}
            {% do exceptions.raise_database_error(message) %}
        {% elif errors_in %}
            {% do log(
                'moex_marts: there are errors in ' ~ errors_in | join(', ')
                ~ '. The selected families do not read them, and go ahead; a whole build will stop.',
                info=true
            ) %}
        {% endif %}
    {% endif %}
    {{ return('') }}
{% endmacro %}


{% macro describe_errors(issues, inputs) %}
    {% set query %}
        select count(*) over () as error_count, input_table, row_key, message
        from {{ issues }}
        where severity = 'error' and input_table in ({{ quoted_list(inputs) }})
        order by input_table, row_key, message
        limit 20
    {% endset %}
    {% set errors = run_query(query).rows %}
    {% set lines = ['The inputs have ' ~ errors[0][0] ~ ' error(s), so no mart has changed:'] %}
    {% for error in errors %}
        {% do lines.append('  ' ~ error[1] ~ ' [' ~ error[2] ~ ']: ' ~ error[3]) %}
    {% endfor %}
    {% do lines.append('All of them are in ' ~ issues.schema ~ '.' ~ issues.identifier ~ '.') %}

    {% set unharmed = [] %}
    {% for family, nodes in family_models() | groupby('fqn.1') if not inputs_read(nodes) | select('in', inputs) | list %}
        {% do unharmed.append('+' ~ family) %}
    {% endfor %}
    {% if unharmed %}
        {% do lines.append('These families do not read those inputs, and can be built now: --select ' ~ unharmed | join(' ')) %}
    {% endif %}
    {% if not is_selected('int_moex__input_days') %}
        {% do lines.append(
            'This run has not read the inputs again: `dbt retry` does not, nor does a selection without its parents. '
            ~ 'If you have corrected them, run `dbt build`.'
        ) %}
    {% endif %}
    {{ return(lines | join('\n')) }}
{% endmacro %}


{#- The inputs whose errors cannot reach what is selected. A build with no selection, or of no family,
    stops for any error. -#}
{% macro inputs_not_in_use() %}
    {% set selected = family_models() | selectattr('unique_id', 'in', selected_resources) | list %}
    {% set is_narrowed = invocation_args_dict.get('select') or invocation_args_dict.get('exclude')
        or invocation_args_dict.get('selector') %}
    {{ return(input_names() | reject('in', inputs_read(selected)) | list if selected and is_narrowed else []) }}
{% endmacro %}


{% macro latest_inputs(states) %}
    {% set changes = states.get('int_moex__input_days', {}).get('changes') %}
    {{ return(changes[-1].id if changes else none) }}
{% endmacro %}


{#- Called by a model that has rows to redo: a selection that leaves the gate out must not get round
    it. A deferred or cloned gate is another target's, and that target answers for its inputs. -#}
{% macro require_checked_inputs(states) %}
    {% set verdict = states.get('int_quality__gate', {}).get('passed') %}
    {% set is_checked = verdict and verdict.inputs == latest_inputs(states) %}
    {% set is_watched = is_selected('int_moex__input_days') or model.name == 'int_moex__input_days' %}
    {% if (is_checked and is_watched and not verdict.errors_in) or is_gate_borrowed() %}
        {{ return(none) }}
    {% endif %}

    {% set upstream = upstream_nodes(model, through_tables=true, stop_at=bookkeeping_models()) %}
    {% if 'int_quality__gate' in upstream | map(attribute='name') %}
        {% if not is_checked %}
            {% do refuse_unchecked('The latest inputs have not passed their checks, or another build is running.') %}
        {% endif %}
        {% set bad = inputs_read([model]) | select('in', verdict.errors_in) | join(', ') if verdict.errors_in %}
        {% do refuse_unchecked('The latest inputs have not passed their checks: there are errors in ' ~ bad ~ '.') if bad %}
    {% endif %}

    {% set changed = changed_inputs(model) | join(', ') if not is_watched and latest_inputs(states) %}
    {% if changed %}
        {% do refuse_unchecked(
            'The latest inputs have not passed their checks: ' ~ changed ~ ' changed since a build last read them, '
            ~ 'and neither this selection nor `dbt retry` does.'
        ) %}
    {% endif %}
{% endmacro %}


{% macro is_gate_borrowed() %}
    {% if is_selected('int_quality__gate') %}
        {{ return(false) }}
    {% endif %}
    {% set gate = project_node('int_quality__gate') %}
    {% set relation = load_relation(node_relation(gate)) %}
    {{ return(is_deferred(gate) or (relation is not none and relation.is_view)) }}
{% endmacro %}


{% macro refuse_unchecked(cause) %}
    {% do exceptions.raise_compiler_error(cause ~ ' Build with the parents: --select +' ~ model.name) %}
{% endmacro %}
