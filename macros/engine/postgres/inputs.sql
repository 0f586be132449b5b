{#- dbt's own way goes through information_schema, which is slow and leaves out materialized views. -#}
{% macro postgres__readable_columns(relation) %}
    {% set query %}
        select cast(json_agg(json_build_object(
            'name', attname, 'dtype', format_type(coalesce(nullif(typbasetype, 0), atttypid), null)
        ) order by attnum) as text)
        from pg_attribute
        inner join pg_type on atttypid = pg_type.oid
        inner join pg_class on attrelid = pg_class.oid
        inner join pg_namespace on relnamespace = pg_namespace.oid
        where
            (nspname, relname) = ({{ quoted_list([relation.schema, relation.identifier]) }})
            and attnum > 0 and not attisdropped
            and has_column_privilege(attrelid, attnum, 'select')
    {% endset %}
    {{ return(fromjson(run_query(query).rows[0][0] or '[]')) }}
{% endmacro %}
