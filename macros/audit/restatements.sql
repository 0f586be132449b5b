{#- Each change to a figure that had been built before, written in the mart's own transaction. The table
    is history, so it is no model: no build drops or refreshes it. PostgreSQL only. -#}

{% macro restatements_table() %}
    {% set node = project_node('data_quality_issues') %}
    {{ return(api.Relation.create(node.database, node.schema, 'restatements')) }}
{% endmacro %}


{% macro create_restatements_table() %}
    {% set table = restatements_table() %}
    {% set declared = graph.sources['source.moex_marts.moex_audit.restatements'] %}
    {% set oid = "to_regclass('" ~ table.include(database=false) ~ "')" %}
    do $restatements$ begin
        if {{ oid }} is null then
            if to_regnamespace('{{ adapter.quote(table.schema) }}') is null then
                create schema {{ adapter.quote(table.schema) }};
            end if;
            create table {{ table }} (
                {%- for column in declared.columns.values() %}
                {{ column.name }} {{ column.data_type }}
                {{- ' not null' if not column.name.endswith('_value') }}{{ ',' if not loop.last }}
                {%- endfor %}
            );
            create index on {{ table }} (mart, row_key);
            create index on {{ table }} (invocation_id);
        end if;
        -- The table of an earlier release lacks these, and only its owner may add them.
        if to_regclass('{{ adapter.quote(table.schema) }}.restatements_vanished_days') is null
            and (select pg_has_role(relowner, 'usage') from pg_class where oid = {{ oid }})
        then
            create index restatements_vanished_days on {{ table }} (mart, ({{ restated_day() }}))
            where change = 'vanished';
            comment on table {{ table }} is {{ quoted_list([declared.description]) }};
            {%- for column in declared.columns.values() %}
            comment on column {{ table }}.{{ column.name }} is {{ quoted_list([column.description]) }};
            {%- endfor %}
        end if;
    end $restatements$
{% endmacro %}


{#- In the key of a dated mart, the date comes before any text of the user's. -#}
{% macro restated_day() -%}
    substring(row_key from '[0-9]{4}-[0-9]{2}-[0-9]{2}')
{%- endmacro %}


{#- Days that were built once, though the mart has since lost them and ends earlier. -#}
{% macro days_lost(plan) -%}
    select cast({{ restated_day() }} as date) from {{ restatements_table() }}
    where mart = '{{ model.name }}' and change = 'vanished' and {{ restated_day() }} > '{{ plan.built_through }}'
{%- endmacro %}


{#- The last day that the mart had been built for, before this build writes to it. -#}
{% macro built_through(relation, meta, plan) %}
    {% if is_restated(meta, plan) %}
        {% set stored = run_query('select max(' ~ meta.date_column ~ ') from ' ~ relation).rows[0][0] %}
        {{ return([(stored or beginning()) | string, plan.old.get('built_through', beginning())] | max) }}
    {% endif %}
{% endmacro %}


{#- Before `staged` takes the place of a whole table. A column that only one of them has is not compared. -#}
{% macro restate_table(relation, staged, meta, plan) %}
    {% if is_restated(meta, plan) %}
        {% set columns = [] %}
        {% for typed in column_types(relation) | select('in', column_types(staged)) %}
            {% do columns.append(typed.split()[0]) %}
        {% endfor %}
        {% if not meta.restated.key | reject('in', columns) | list %}
            {% do adapter.execute(restate_rows(relation, relation, staged, meta, plan, columns)) %}
        {% endif %}
    {% endif %}
{% endmacro %}


{#- A row whose date has moved may leave one slice and enter another. That is one change, not two. -#}
{% macro join_moved_rows(meta, plan) %}
    {% if is_restated(meta, plan) and meta.date_column not in meta.restated.key %}
        {% set is_ours = "invocation_id = '" ~ invocation_id ~ "' and mart = '" ~ model.name ~ "'" %}
        {% set query %}
            with halves as (
                delete from {{ restatements_table() }}
                where {{ is_ours }} and row_key in (
                    select row_key from {{ restatements_table() }} where {{ is_ours }} and change = 'vanished'
                    intersect
                    select row_key from {{ restatements_table() }} where {{ is_ours }} and change = 'appeared'
                )
                returning *
            )
            insert into {{ restatements_table() }}
            select now(), mart, row_key, 'changed', column_name, max(old_value), max(new_value), max(cause), invocation_id
            from halves
            group by mart, row_key, column_name, invocation_id
            having max(old_value) is distinct from max(new_value)
        {% endset %}
        {% do adapter.execute(query) %}
    {% endif %}
{% endmacro %}


{#- Rows that somebody else has tampered with were never figures of ours. -#}
{% macro is_restated(meta, plan) %}
    {{ return(meta.get('restated') and has_transactions() and plan.exists and not plan.is_damaged) }}
{% endmacro %}


{#- The statement that records how the rows `old` of `relation` are about to become `new`. -#}
{% macro restate_rows(relation, old, new, meta, plan, columns=none) %}
    {% if is_restated(meta, plan) %}
        {% set key, built = meta.restated.key, meta.restated.built %}
        {% set figures = (columns or model.columns) | reject('in', key + [meta.date_column]) | list %}
        insert into {{ restatements_table() }}
        select
            now(),
            '{{ model.name }}',
            {{ row_key(key, 'pairs') }},
            pairs.change,
            figures.column_name,
            figures.old_value,
            figures.new_value,
            {{ cause_on('pairs.dated', plan) }},
            '{{ invocation_id }}'
        from (
            select
                {{ key | join(', ') }},
                greatest(old_row.{{ meta.date_column }}, new_row.{{ meta.date_column }}) as dated,
                case
                    when old_row.{{ key[0] }} is null then 'appeared'
                    when new_row.{{ key[0] }} is null then 'vanished'
                    else 'changed'
                end as change
                {%- for figure in figures %},
                old_row.{{ figure }} as old_{{ figure }}, new_row.{{ figure }} as new_{{ figure }}
                {%- endfor %}
            from {{ old }} as old_row
            full join {{ new }} as new_row using ({{ key | join(', ') }})
            where
                (old_row.{{ figures | join(', old_row.') }}) is distinct from (new_row.{{ figures | join(', new_row.') }})
                and (
                    old_row.{{ key[0] }} is not null
                    or {% if built in key -%}
                        new_row.{{ built }} in (
                            -- Not what an earlier slice of this build has written.
                            select {{ built }} from {{ relation }} where xmin != cast(pg_current_xact_id() as xid)
                        )
                        or {{ row_key([built], 'new_row') }} in (
                            select split_part(row_key, ', {{ key[1] }}=', 1) from {{ restatements_table() }}
                            where mart = '{{ model.name }}'
                        )
                    {%- else -%}
                        new_row.{{ meta.date_column }} <= date '{{ plan.built_through }}'
                        or new_row.{{ meta.date_column }} in ({{ days_lost(plan) }})
                    {%- endif %}
                )
        ) as pairs
        cross join lateral (
            values {% for figure in figures -%}
                ('{{ figure }}', cast(old_{{ figure }} as text), cast(new_{{ figure }} as text),
                old_{{ figure }} is distinct from new_{{ figure }}){{ ',' if not loop.last }}
            {% endfor %}
        ) as figures (column_name, old_value, new_value, is_changed)
        where figures.is_changed;
    {% endif %}
{% endmacro %}


{#- The same for a slice that had no rows. Days that had never been built restate nothing. -#}
{% macro restate_new_rows(relation, new, meta, plan, slice) %}
    {% if is_restated(meta, plan) %}
        {% set is_past_end = meta.restated.built not in meta.restated.key and slice.first_date > plan.built_through %}
        {% set rows = '(select * from ' ~ new ~ ' where exists (' ~ days_lost(plan) ~ '))' if is_past_end else new %}
        {{ restate_rows(relation, '(select * from ' ~ new ~ ' where false)', rows, meta, plan) }}
    {% endif %}
{% endmacro %}
