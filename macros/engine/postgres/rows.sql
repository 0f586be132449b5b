{% macro postgres__stage_rows(staged, query, meta, is_resumed) %}
    {% do adapter.execute('create table ' ~ staged ~ ' as\n' ~ query) %}
{% endmacro %}


{% macro postgres__replace_rows(relation, staged, meta, first_date) %}
    {% set query %}
        {% if first_date %}
            {% set is_partial = meta.date_column and first_date > beginning() %}
            {% set redone %}
                {{ meta.date_column }} >= date '{{ first_date }}'
                {% if meta.refresh == 'whole' %} or {{ meta.date_column }} is null {% endif %}
            {% endset %}
            delete from {{ relation }} where {{ redone if is_partial else 'true' }};
            insert into {{ relation }} select * from {{ staged }} where {{ redone if is_partial else 'true' }};
            {{ analyze_table(relation) }}
        {% endif %}
        drop table {{ staged }}
    {% endset %}
    {% do adapter.execute(query) %}
{% endmacro %}


{#- The next model's plan must know the new dates. A small sample is enough, and quick. -#}
{% macro analyze_table(relation) %}
    set local default_statistics_target = 20;
    analyze {{ relation }};
{% endmacro %}
