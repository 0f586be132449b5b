{#- Decides what a model must redo.

    Every model keeps a state, saved together with its rows:
      definition  a hash of its compiled SQL and its seeds, so of its code and variables too
      changes     its latest changes, each {id, from: {channel: first changed date}}
      seen        for each parent, the id of the last change that it has taken in

    A model redoes from the earliest change of a parent that it has not seen. So the order of
    builds, a selection or a crash cannot make it miss one. The channel is '*', except in
    int_moex__input_days, which reports for each staging model apart. -#}

{#- The earliest date among the changes after `seen_id`, or none if there is none.
    A model that reads `staged` inputs hears of those inputs only. -#}
{% macro first_unseen_date(changes, seen_id, staged) %}
    {% set ids = changes | map(attribute='id') | list %}
    {% if seen_id not in ids %}
        {{ return(beginning()) }}
    {% endif %}
    {% set dates = [] %}
    {% for change in changes[ids.index(seen_id) + 1:] %}
        {% for channel, first_date in change['from'].items() if channel == '*' or channel in staged or not staged %}
            {% do dates.append(first_date) %}
        {% endfor %}
    {% endfor %}
    {{ return(dates | min if dates else none) }}
{% endmacro %}


{#- Returns {first_date (none: nothing to do), exists, old (the saved state), state (the next)}. -#}
{% macro plan_table(compiled_sql) %}
    {% set inputs = 'int_moex__input_days' %}
    {% set upstream = upstream_nodes(model) %}
    {% set seeds = upstream | selectattr('resource_type', 'eq', 'seed') | list %}
    {% set parents = upstream | reject('in', seeds) | map(attribute='name') | list %}
    {% set staged = upstream | selectattr('fqn.1', 'eq', 'staging') | map(attribute='name') | list %}
    {% if staged and model.name != inputs and inputs not in parents %}
        {% do parents.append(inputs) %}
    {% endif %}

    {% set saved = open_model(parents + [model.name, inputs, 'int_quality__gate']) %}
    {% set old = saved.states.get(model.name, {}) if saved.exists else {} %}
    {% set definition = local_md5(compiled_sql ~ seed_fingerprints(seeds)) %}

    {% set dates, seen = [], {} %}
    {% if definition != old.get('definition') or should_full_refresh() or model.name == inputs %}
        {% do dates.append(beginning()) %}
    {% endif %}
    {% for parent in parents %}
        {% set changes = saved.states.get(parent, {}).get('changes', []) %}
        {% set unseen = first_unseen_date(changes, old.get('seen', {}).get(parent), staged) %}
        {% do dates.append(unseen) if unseen %}
        {% do seen.update({parent: changes[-1].id if changes else none}) %}
    {% endfor %}

    {% do require_checked_inputs(saved.states) if dates %}
    {{ return({
        'first_date': dates | min if dates else none,
        'exists': saved.exists,
        'old': old,
        'state': dict(old, definition=definition, seen=seen),
    }) }}
{% endmacro %}


{% macro seed_fingerprints(seeds) %}
    {% set fingerprints = [] %}
    {% for seed in seeds %}
        {% set rows = run_query('select * from ' ~ node_relation(seed)).rows %}
        {% do fingerprints.append(rows | map('list') | map('string') | sort) %}
    {% endfor %}
    {{ return(fingerprints | string) }}
{% endmacro %}


{#- The state with one more change. A child over 100 changes behind redoes in full. -#}
{% macro with_change(state, first_dates) %}
    {% set change = {'id': invocation_id[:13], 'from': first_dates} %}
    {{ return(dict(state, changes=state.get('changes', [])[-99:] + [change])) }}
{% endmacro %}


{#- The compiled SQL, made to produce the rows from `first_date` on. -#}
{% macro resumed_sql(compiled_sql, date_column, first_date) %}
    {% set literal = "date '" ~ first_date ~ "'" %}
    {% set resumed = compiled_sql.replace(redo_from(), literal).replace(resume_marker(), '') %}
    {{ return('select * from (\n' ~ resumed ~ '\n) as redone where ' ~ date_column ~ ' >= ' ~ literal) }}
{% endmacro %}
