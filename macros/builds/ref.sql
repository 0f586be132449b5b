{#- Under --empty, dbt makes each ref a subquery with an alias, after which `as trades` is a syntax
    error. So refs stay tables, and the materializations leave the rows out. This macro applies to
    the package's own nodes only, and goes through a `ref` of the installing project if it has one. -#}
{% macro ref() %}
    {% set theirs = context.get(project_name, {}).get('ref') if project_name != 'moex_marts' %}
    {% set relation = (theirs or builtins.ref)(*varargs, **kwargs) %}
    {{ return(without_limit(relation) if flags.EMPTY else relation) }}
{% endmacro %}


{% macro without_limit(relation) %}
    {{ return(relation.replace(limit=none) if relation.limit == 0 else relation) }}
{% endmacro %}
