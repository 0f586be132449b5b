{#- Ways to make PostgreSQL do less work. None changes a result, so another engine needs none. -#}

{#- Ends a step whose rows are best sorted: many small groups, whose decimal sums are too large to hash, or a
    branch of a union that is stored in nearly this order. -#}
{% macro sorted_first(columns) %}
    {{- 'order by ' ~ columns if target.type == 'postgres' -}}
{% endmacro %}

{#- Ends a subquery whose columns are used many times, so that each is worked out once. -#}
{% macro computed_once() %}
    {{- 'offset 0' if target.type == 'postgres' -}}
{% endmacro %}

{#- A lookup_join for a caller to whom any `enough` rows of each lookup are as good as all of them. -#}
{% macro lookup_enough(relation, alias, condition, enough) %}
    {{- lookup_join(relation, alias, condition ~ (' limit ' ~ enough if target.type == 'postgres' else '')) -}}
{% endmacro %}

{#- `computed_once` for a view. Sorting by a constant costs nothing, and lets a reader's filter through. -#}
{% macro computed_once_in_view() %}
    {{- 'order by cast(null as integer)' if target.type == 'postgres' -}}
{% endmacro %}

{#- `value`, padded with zeros to as many places as `other` has. -#}
{% macro with_places_of(other, value) %}
    {{- '(' ~ value ~ ' + 0 * ' ~ other ~ ')' if target.type == 'postgres' else value -}}
{% endmacro %}

{#- For a model in which PostgreSQL expects one row, and so picks joins that take quadratic time. -#}
{% macro joined_by_hash() %}
    {{- config(meta={'is_joined_by_hash': true}) -}}
{% endmacro %}
