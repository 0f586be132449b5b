{#- Computes the rows beside the table, then moves in those that changed.
    Returns {first_dates: the first changed date of each channel, is_new}. -#}
{% macro refresh_table(relation, compiled_sql, meta, plan) %}
    {% set is_resumed = meta.refresh == 'by_date' and plan.first_date > beginning() %}
    {% set query = resumed_sql(compiled_sql, meta.date_column, plan.first_date) if is_resumed else compiled_sql %}
    {% set staged = relation.incorporate(path={'identifier': relation.identifier ~ '__new'}) %}
    {% do write(query) %}
    {% do stage_rows(staged, query, meta, is_resumed) %}

    {% set is_redefined = plan.state.definition != plan.old.get('definition') %}
    {% if not plan.exists or should_full_refresh() or (is_redefined and column_types(staged) != column_types(relation)) %}
        {% do check_contract(staged) %}
        {% do swap_table(relation, staged, meta) %}
        {{ return({'first_dates': {'*': beginning()}, 'is_new': true}) }}
    {% endif %}

    {% if meta.refresh == 'by_date' or not plan.old %}
        {% set first_dates = {'*': plan.first_date} %}
    {% else %}
        {% set first_dates = differing_dates(relation, staged, meta) %}
    {% endif %}
    {% do replace_rows(relation, staged, meta, first_dates.values() | min if first_dates else none) %}
    {{ return({'first_dates': first_dates, 'is_new': false}) }}
{% endmacro %}


{% macro differing_dates(relation, staged, meta) %}
    {% set query %}
        select
            {{ meta.get('channel_column', "'*'") }} as channel,
            min(coalesce({{ meta.date_column or "date '" ~ beginning() ~ "'" }}, date '{{ end_of_time() }}')) as first_date
        from (
            (select * from {{ relation }} except all select * from {{ staged }})
            union all
            (select * from {{ staged }} except all select * from {{ relation }})
        ) as differing
        group by 1
    {% endset %}
    {% set first_dates = {} %}
    {% for channel, first_date in run_query(query).rows %}
        {% do first_dates.update({channel: [first_date | string, beginning()] | max}) %}
    {% endfor %}
    {{ return(first_dates) }}
{% endmacro %}
