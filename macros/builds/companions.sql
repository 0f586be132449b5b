{#- A view over two tables would show one new and the other old while a build runs. So the large table
    copies the small one in its own transaction, and the view reads that copy. -#}

{#- The post-hook of the large table, which must depend on `small`. -#}
{% macro keep_companion(small) %}
    {% if execute and has_transactions() %}
        {% set copy = companion_of(this) %}
        {% if flags.WHICH == 'clone' %}
            {% do replace_view(copy, 'select * from ' ~ companion_of(defer_relation)) %}
        {% else %}
            {% do copy_table(small, copy) %}
        {% endif %}
    {% endif %}
    {{ return('') }}
{% endmacro %}


{#- `small` as it stood when `large` last changed. -#}
{% macro as_kept_with(small, large) %}
    {{ return(companion_of(large) if has_transactions() else small) }}
{% endmacro %}


{% macro companion_of(large) %}
    {{ return(api.Relation.create(large.database, large.schema, large.identifier ~ '_companion')) }}
{% endmacro %}
