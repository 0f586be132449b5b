{#- The indexes of a model's table are named <table>_ix<number>. Each is either a list of columns,
    from the model's declaration, or an entry of dbt's `indexes` setting. -#}

{% macro create_model_indexes(relation, indexes) %}
    {% for given in indexes %}
        {% set index = adapter.parse_index(given) if given is mapping else {'columns': given} %}
        create {{ 'unique' if index.unique }} index "{{ relation.identifier }}_ix{{ loop.index }}"
        on {{ relation }} {{ 'using ' ~ index.type if index.type }} ({{ index.columns | join(', ') }});
        {#- Told only of each column apart, the planner takes a join on a day and an id for a slow one. -#}
        {% if given is not mapping and given | length > 1 and model.config.meta.date_column in given[:2] %}
            create statistics "{{ relation.schema }}".moex_{{ local_md5(invocation_id ~ relation ~ loop.index) }} (ndistinct)
            on {{ given[:2] | join(', ') }} from {{ relation }};
        {% endif %}
    {% endfor %}
{% endmacro %}


{% macro postgres__replace_indexes(relation, indexes) %}
    {% set query %}
        do $indexes$
        declare
            old_index regclass;
        begin
            for old_index in {{ model_indexes(relation) }} loop
                execute format('drop index %s', old_index);
            end loop;
        end $indexes$;
        {{ create_model_indexes(relation, indexes) }}
    {% endset %}
    {% do adapter.execute(query) %}
{% endmacro %}


{% macro model_indexes(relation) %}
    select indexrelid
    from pg_index inner join pg_class as named on indexrelid = named.oid
    where
        indrelid = to_regclass('{{ relation.include(database=false) }}')
        and regexp_replace(named.relname, '_ix[0-9]+$', '') = '{{ relation.identifier }}'
{% endmacro %}
