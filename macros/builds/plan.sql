{#- Decides whether a model has work to do.

    Every model keeps a state, saved together with its rows:
      definition  a hash of its compiled SQL and its seeds, so of its code and variables too
      changes     its latest changes, each with
                    id
                    from         {channel: first changed date}
                    why          its causes, for the audit trail
                    is_detailed  whether build_changes has its keys and days
      seen        for each parent, the id of the last change that it has taken in

    A model redoes what the changes that it has not seen can touch. So the order of builds, a
    selection or a crash cannot make it miss one. The channel is '*', except in the two models that
    watch the inputs, which report for each staging model apart. -#}

{#- Returns
      first_date  the earliest date that may need work, or none
      heard       the unseen changes: {parent, id, channel, first_date, is_detailed}
      why, exists, is_damaged, is_redefined
      old, state  the saved state, and the next -#}
{% macro plan_table(compiled_sql) %}
    {% set upstream = upstream_nodes(model) %}
    {% set seeds = upstream | selectattr('resource_type', 'eq', 'seed') | list %}
    {% set parents = heard_parents(upstream | rejectattr('resource_type', 'eq', 'seed') | list) %}
    {% set saved = open_model(parents | list + [model.name, 'int_moex__input_days', 'int_quality__gate']) %}
    {% set old = saved.states.get(model.name, {}) if saved.exists else {} %}
    {% set definition = local_md5(compiled_sql ~ seed_fingerprints(seeds)) %}
    {% set is_redefined = definition != old.get('definition') %}

    {% set heard, why, seen = [], [], {} %}
    {% if is_redefined or should_full_refresh() or model.name == 'int_moex__input_days' %}
        {% do heard.append({'first_date': beginning()}) %}
        {% do why.append(redefinition()) if is_redefined %}
    {% endif %}
    {% for parent, channels in parents.items() %}
        {% set changes = saved.states.get(parent, {}).get('changes', []) %}
        {% set ids = changes | map(attribute='id') | list %}
        {% set seen_id = old.get('seen', {}).get(parent) %}
        {% if seen_id not in ids %}
            {% do heard.append({'first_date': beginning()}) %}
        {% endif %}
        {% for change in changes[ids.index(seen_id) + 1 if seen_id in ids else -1:] %}
            {% for channel, first_date in change['from'].items() if channel == '*' or channels is none or channel in channels %}
                {% do heard.append({
                    'parent': parent, 'id': change.id, 'channel': channel, 'first_date': first_date,
                    'is_detailed': change.get('is_detailed', false),
                }) %}
                {% do why.extend(causes_of(change, channel)) %}
            {% endfor %}
        {% endfor %}
        {% do seen.update({parent: ids[-1] if ids else none}) %}
    {% endfor %}

    {% do require_checked_inputs(saved.states) if heard %}
    {{ return({
        'first_date': heard | map(attribute='first_date') | min if heard else none,
        'heard': heard,
        'why': why,
        'exists': saved.exists,
        'is_damaged': saved.get('is_damaged', false),
        'is_redefined': is_redefined,
        'old': old,
        'state': dict(old, definition=definition, seen=seen, **audit_state()),
    }) }}
{% endmacro %}


{#- {parent: the channels that count, or none for all}. A model hears of the inputs that it reads from
    int_moex__input_days, or, where it can use their keys, from int_moex__input_keys. -#}
{% macro heard_parents(upstream) %}
    {% set parents = dict.fromkeys(upstream | map(attribute='name')) %}
    {% set staged = upstream | selectattr('fqn.1', 'eq', 'staging') | map(attribute='name') | list %}
    {% if staged and model.name != 'int_moex__input_days' %}
        {% set uses_keys = has_transactions() and model.config.meta.get('key_columns') and model.name != 'int_moex__input_keys' %}
        {% set keyed = staged | select('in', keyed_input_models()) | list
            if 'int_moex__input_keys' in parents or (uses_keys and model.config.meta.refresh == 'by_date') else [] %}
        {% do parents.update({'int_moex__input_days': staged | reject('in', keyed) | list}) %}
        {% do parents.update({'int_moex__input_keys': keyed}) if keyed %}
    {% endif %}
    {{ return(parents) }}
{% endmacro %}


{% macro seed_fingerprints(seeds) %}
    {% set fingerprints = [] %}
    {% for seed in seeds %}
        {% set rows = run_query('select * from ' ~ readable_relation(seed)).rows %}
        {% do fingerprints.append(rows | map('list') | map('string') | sort) %}
    {% endfor %}
    {{ return(fingerprints | string) }}
{% endmacro %}


{% macro change_id() %}{{ return(invocation_id[:13]) }}{% endmacro %}


{#- The state with one more change. The last 20 keep their causes and details. A child that is further
    behind redoes whole dates, and one over 100 behind redoes in full. -#}
{% macro with_change(state, outcome) %}
    {% set changes = state.get('changes', [])[-99:] + [{
        'id': change_id(),
        'from': outcome.first_dates,
        'why': outcome.get('why', [redefinition()]),
        'is_detailed': outcome.get('is_detailed', false),
    }] %}
    {% if changes | length > 20 %}
        {% set aged = {'id': changes[-21].id, 'from': changes[-21]['from']} %}
        {% set changes = changes[:-21] + [aged] + changes[-20:] %}
    {% endif %}
    {{ return(dict(state, changes=changes)) }}
{% endmacro %}


{#- The compiled SQL, made to produce the rows from `first_date` on. It may give earlier ones too. -#}
{% macro resumed_sql(compiled_sql, first_date) %}
    {% if first_date <= beginning() %}
        {{ return(compiled_sql) }}
    {% endif %}
    {{ return(compiled_sql.replace(redo_from(), "date '" ~ first_date ~ "'").replace(resume_marker(), '')) }}
{% endmacro %}
