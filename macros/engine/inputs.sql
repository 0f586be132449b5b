{#- How an engine finds its inputs. Unless its folder says otherwise, they are tables that dbt knows. -#}

{#- The relation to read for a source. -#}
{% macro located_source(relation) %}
    {{ return(adapter.dispatch('located_source', 'moex_marts')(relation)) }}
{% endmacro %}

{% macro default__located_source(relation) %}{{ return(relation) }}{% endmacro %}

{% macro input_exists(relation) %}
    {{ return(adapter.dispatch('input_exists', 'moex_marts')(relation)) }}
{% endmacro %}

{% macro default__input_exists(relation) %}{{ return(load_relation(relation) is not none) }}{% endmacro %}

{#- Each has a `name` and a `dtype`. -#}
{% macro readable_columns(relation) %}
    {{ return(adapter.dispatch('readable_columns', 'moex_marts')(relation)) }}
{% endmacro %}

{% macro default__readable_columns(relation) %}{{ return(adapter.get_columns_in_relation(relation)) }}{% endmacro %}
