{#- Writes only the rows that differ, and logs their keys and days for the model's children. All of it
    is in the model's one transaction. -#}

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


{% macro postgres__stage_rows(staged, query, meta) %}
    {% do create_staged(staged, query, meta.get('is_joined_by_hash')) %}
{% endmacro %}


{#- With every parent cut to the same ids, the planner expects one row where there are thousands. A
    nested loop could then take minutes, and a hash join takes a scan of each parent at worst. -#}
{% macro stage_slice(staged, query, meta, slice) %}
    {% do create_staged(staged, query, slice.is_long or meta.get('is_joined_by_hash')) %}
{% endmacro %}


{% macro create_staged(staged, query, is_hashed) %}
    {% do adapter.execute('set local enable_nestloop = off') if is_hashed %}
    {% do adapter.execute('create table ' ~ staged ~ ' as\n' ~ query) %}
    {% do adapter.execute('set local enable_nestloop to default') if is_hashed %}
{% endmacro %}


{#- Makes a slice of the table equal to the staged rows, and drops those. Returns whether it only appended. -#}
{% macro write_slice(relation, staged, meta, plan, slice) %}
    {% if slice.get('is_empty') %}
        {% set query %}
            insert into {{ change_table() }} (model, change_id, channel, first_date, last_date)
            select '{{ model.name }}', '{{ change_id() }}', {{ channel_of(meta) }}, min({{ meta.date_column }}), max({{ meta.date_column }})
            from {{ staged }}
            group by 3;
            {{ restate_rows(relation, '(select * from ' ~ staged ~ ' where false)', staged, meta, plan) }}
            insert into {{ relation }} select * from {{ staged }};
            drop table {{ staged }}
        {% endset %}
        {% do adapter.execute(query) %}
        {{ return(true) }}
    {% endif %}

    {% set places = relation.incorporate(path={'identifier': relation.identifier ~ '__diff'}) %}
    {% set is_gone = 'ctid = any(array(select place from ' ~ places ~ ' where sign = -1))' %}
    {% set gone = '(select * from ' ~ relation ~ ' where ' ~ is_gone ~ ')' %}
    {% set come = '(select * from ' ~ staged ~ ' where ctid = any(array(select place from ' ~ places ~ ' where sign = 1)))' %}
    {% set query %}
        -- Rows are compared as text, in which 1.0 is not 1.00, and by their number of copies.
        create table {{ places }} as
        with compared as (
            select -1 as sign, ctid as place, cast(row(stored.*) as text) collate "C" as content
            from {{ relation }} as stored
            where {{ in_slice(model, slice) }}
            union all
            select 1, ctid, cast(row(staged.*) as text) collate "C" from {{ staged }} as staged
        ),
        counted as (
            select sign, place, sum(sign) over (partition by hashtext(content), content) as surplus from compared
        )
        select sign, place from counted where surplus != 0;

        {{ log_changed_rows(relation, gone ~ ' union all ' ~ come, meta, slice) }};
        {{ restate_rows(relation, gone, come, meta, plan) }}
        delete from {{ relation }} where {{ is_gone }};
        insert into {{ relation }} {{ come }};
        drop table {{ staged }}, {{ places }}
    {% endset %}
    {% do adapter.execute(query) %}
    {{ return(false) }}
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
    {% do adapter.execute(analyze_table(relation)) if first_dates %}
    {{ return(first_dates) }}
{% endmacro %}


{#- The next model's plan must know the new dates. A small sample is enough, and quick. -#}
{% macro analyze_table(relation) %}
    set local default_statistics_target = 20;
    analyze {{ relation }};
{% endmacro %}
