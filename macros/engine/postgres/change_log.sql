{#- build_changes: the keys and days that each model has changed, for its children. -#}

{% macro change_table() %}
    {{ return(state_table().incorporate(path={'identifier': 'build_changes'})) }}
{% endmacro %}


{#- A null list of ids stands for all of them. -#}
{% macro create_change_table() %}
    create table if not exists {{ change_table() }} (
        model text not null,
        change_id text not null,
        channel text not null,
        first_date date not null,
        last_date date not null,
        accounts text[],
        buckets text[],
        persons text[],
        instruments text[],
        reviews text[]
    )
{% endmacro %}


{#- One row for all the days of `rows`: for everybody, or for some instruments. -#}
{% macro log_changed_days(rows, meta, instruments=none) %}
    insert into {{ change_table() }} (model, change_id, channel, first_date, last_date, instruments)
    select
        '{{ model.name }}', '{{ change_id() }}', {{ channel_of(meta) }},
        min({{ affected_date(meta) }}), max({{ affected_date(meta) }}),
        {{ text_array(instruments) if instruments else 'null' }}
    from {{ rows }}
    group by 3
{% endmacro %}


{#- One row for each changed day, with the ids of the rows that differ. -#}
{% macro log_changed_rows(relation, changed_rows, meta, slice) %}
    {% set columns = {'accounts': [], 'buckets': [], 'persons': [], 'instruments': [], 'reviews': []} %}
    {% for column in meta.key_columns %}{% do columns[key_kind(column)].append(column) %}{% endfor %}
    {% set follows_new_days = meta.refresh == 'by_date' and meta.key_columns and slice.is_tail %}
    insert into {{ change_table() }}
    select
        '{{ model.name }}', '{{ change_id() }}', channel, changed_on, changed_on
        {%- for kind, names in columns.items() %},
        {% if names -%}
            case when
                {% for other in meta.key_columns if dimension_of(other) == dimension_of(names[0]) -%}
                    {{ 'and' if not loop.first }} {{ other }}_is_listed
                {% endfor -%}
                {% if follows_new_days %}and changed_on <= last_stored_on{% endif %}
            then {{ names | join(' || ') }} end
        {%- else -%}
            null
        {%- endif %}
        {%- endfor %}
    from (
        select
            {{ channel_of(meta) }} as channel,
            {{ affected_date(meta) }} as changed_on
            {%- for column in meta.key_columns %},
            array_remove(array_agg(distinct {{ column }} collate "C"), null) as {{ column }},
            cardinality(array_agg(distinct {{ column }} collate "C")) <= {{ most_ids() }} / 4
            {#- A row with no id cannot be found by one. In int_moex__input_keys a row has one id, and '' for none. #}
            {% if meta.get('has_one_id_a_row') %}and coalesce(bool_and({{ column }} != ''), false)
            {% elif column == columns[key_kind(column)][0] %}and count({{ column }}) = count(*)
            {% endif %} as {{ column }}_is_listed
            {%- endfor %}
        from ({{ changed_rows }}) as changed
        group by 1, 2
    ) as days
    {% if follows_new_days -%}
        -- A day after the last stored one is new for everybody.
        left join (
            select {{ channel_of(meta) }} as channel, max({{ meta.date_column }}) as last_stored_on
            from {{ relation }}
            where {{ in_slice(model, slice) }}
            group by 1
        ) as stored using (channel)
    {%- endif %}
{% endmacro %}


{#- Returns {channel: first changed date} of what this build has logged for the model. -#}
{% macro close_change(relation, plan) %}
    {% set kept = plan.old.get('changes', []) | selectattr('is_detailed') | map(attribute='id') | list %}
    {% set query %}
        delete from {{ change_table() }}
        where model = '{{ model.name }}' and change_id not in ({{ quoted_list(kept + [change_id()]) }});
        select channel, min(first_date) from {{ change_table() }}
        where model = '{{ model.name }}' and change_id = '{{ change_id() }}'
        group by channel
    {% endset %}
    {% set first_dates = dates_by_channel(adapter.execute(query, fetch=true)[1]) %}
    {% do adapter.execute(analyze_changes(relation)) if first_dates %}
    {{ return(first_dates) }}
{% endmacro %}
