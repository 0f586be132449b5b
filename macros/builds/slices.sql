{#- A slice is a part of a table that is redone at once:
      first_date  where the model's SQL resumes
      days        [[first day, the day after the last or none], ...]
      ids         {'accounts', 'buckets', 'persons', 'instruments', 'reviews': ids}; a kind that is absent is not narrowed
      changed_days  like days: the span of the changes that it follows
      is_long     whether it spans more than a few days, without being the tail
      is_tail     whether it is simply every row from first_date on

    A model carries no SQL for this. It is run as it stands, on parents that are cut to the slice. -#}

{% macro tail_slice(first_date) %}
    {{ return({'first_date': first_date, 'days': [[first_date, none]], 'ids': {}, 'is_tail': true}) }}
{% endmacro %}


{#- In the order of their dates, since each takes its opening totals from the rows before it. -#}
{% macro slices_to_redo(meta, plan) %}
    {% if meta.refresh == 'whole' %}
        {{ return([tail_slice(beginning())]) }}
    {% endif %}
    {% set plain_dates = plan.heard | rejectattr('is_detailed') | map(attribute='first_date') | list %}
    {% set tail_from = (plain_dates + [end_of_time()]) | min %}
    {% set detailed = plan.heard | selectattr('is_detailed') | selectattr('first_date', 'lt', tail_from) | list %}
    {% if not detailed or not (meta.key_columns or meta.same_day) or not can_find_slices() %}
        {{ return([tail_slice(plan.first_date)] if plan.first_date < end_of_time() else []) }}
    {% endif %}

    {% set routes = routes_to(model, dimensions_of(model), true, {}) %}
    {% set routed = [] %}
    {% for change in detailed %}
        {% set source = change.channel if change.channel in routes else change.parent %}
        {% do routed.append(dict(change, has_owners='owners' in dimensions_of(project_node(source)), **routes[source])) %}
    {% endfor %}
    {{ return(find_slices(routed, tail_from)) }}
{% endmacro %}


{#- For each parent, through views too: the dimensions that its changes keep on their way here, and
    whether they keep to their own days. Where there are two ways, the weaker promise holds. -#}
{% macro routes_to(node, dimensions, is_same_day, routes) %}
    {% for parent in parent_models(node) %}
        {% set keeps_days = is_same_day and parent.name in node.config.meta.get('same_day', []) %}
        {% set known = routes.get(parent.name, {'dimensions': dimensions, 'is_same_day': true}) %}
        {% do routes.update({parent.name: {
            'dimensions': dimensions | select('in', known.dimensions) | list,
            'is_same_day': keeps_days and known.is_same_day,
        }}) %}
        {% if parent.config.materialized == 'moex_view' %}
            {% do routes_to(parent, dimensions | select('in', dimensions_of(parent)) | list, keeps_days, routes) %}
        {% endif %}
    {% endfor %}
    {{ return(routes) }}
{% endmacro %}


{% macro parent_models(node) %}
    {% set parents = [] %}
    {% for id in node.depends_on.nodes if id.startswith('model.moex_marts.') %}
        {% do parents.append(graph.nodes[id]) %}
    {% endfor %}
    {{ return(parents) }}
{% endmacro %}


{#- The compiled SQL, made to produce one slice. -#}
{% macro sliced_sql(compiled_sql, slice) %}
    {% if slice.is_tail and slice.first_date <= beginning() %}
        {{ return(compiled_sql) }}
    {% endif %}
    {% set query = namespace(text=resumed_sql(compiled_sql, slice.first_date), parents=[]) %}
    {% for parent in parent_models(model) if not slice.is_tail and parent.config.meta.get('refresh') != 'whole' %}
        {% set condition = in_slice(parent, slice, by_days=parent.name in model.config.meta.same_day) %}
        {% if condition != 'true' %}
            {% set name = adapter.quote(parent.alias) %}
            {% do query.parents.append(
                name ~ ' as not materialized (select * from ' ~ parent.relation_name ~ ' where ' ~ condition ~ ')'
            ) %}
            {% set scans = modules.re.escape(parent.relation_name) ~ '(?!\\w|' ~ modules.re.escape(lookup_marker()) ~ ')' %}
            {% set query.text = modules.re.split(scans, query.text) | join(name) %}
        {% endif %}
    {% endfor %}
    {{ return(
        ('with ' ~ query.parents | join(',\n') ~ '\n' if query.parents else '')
        ~ 'select * from (\n' ~ query.text ~ '\n) as redone where ' ~ in_slice(model, slice)
    ) }}
{% endmacro %}


{#- Follows a parent that is read one key at a time. It is not cut: each lookup would sort the slice's ids. -#}
{% macro lookup_marker() %}{{ return(' /* by key */') }}{% endmacro %}


{#- The condition that a row of `node` is in a slice. -#}
{% macro in_slice(node, slice, by_days=true) %}
    {% set conditions = [] %}
    {% for column in key_columns_of(node) if slice.ids and key_kind(column) in slice.ids %}
        {% set is_listed = column ~ ' = any(' ~ text_array(slice.ids[key_kind(column)]) ~ ')' %}
        {% set is_unlisted = in_buckets(node, column, slice) if key_kind(column) == 'accounts' and slice.ids.get('buckets') %}
        {% do conditions.append('(' ~ is_listed ~ ' or ' ~ is_unlisted ~ ')' if is_unlisted else is_listed) %}
    {% endfor %}

    {% set day = date_column_of(node) if by_days and slice.days != [[beginning(), none]] %}
    {% do conditions.append(in_days(day, slice.days)) if day %}
    {{ return(conditions | join(' and ') or 'true') }}
{% endmacro %}


{#- A slice lists those accounts of its buckets that are known or in use. This finds the others, where
    there can be any: an account that has gone is in the model's own stored rows, and one that is
    new is in the changed days of an input, until int_moex__account_starts has read them. -#}
{% macro in_buckets(node, column, slice) %}
    {% set is_in_bucket = bucket_of(column) ~ ' in (' ~ slice.ids.buckets | join(', ') ~ ')' %}
    {% if node.unique_id == model.unique_id %}
        {{ return(is_in_bucket) }}
    {% elif model.config.meta.get('finds_new_accounts') %}
        {{ return(is_in_bucket ~ ' and ' ~ in_days(date_column_of(node), slice.changed_days)) }}
    {% endif %}
    {{ return(none) }}
{% endmacro %}


{% macro in_days(day, days) %}
    {% set periods = [] %}
    {% for first_day, day_after in days %}
        {% set until = day ~ " < date '" ~ day_after ~ "'" %}
        {% if first_day <= beginning() %}
            {#- An input row with no date counts as the earliest. -#}
            {% do periods.append(until ~ ' or ' ~ day ~ ' is null') %}
        {% else %}
            {% do periods.append(day ~ " >= date '" ~ first_day ~ "'" ~ (' and ' ~ until if day_after else '')) %}
        {% endif %}
    {% endfor %}
    {{ return('(' ~ periods | join(' or ') ~ ')') }}
{% endmacro %}
