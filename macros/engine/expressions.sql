{#- SQL that engines spell differently. The implementations are in the folder of each engine. -#}

{#- `name` is text, date, timestamp, boolean, integer, bigint, numeric, or rate (a finer numeric). -#}
{% macro sql_type(name) %}
    {{- return(adapter.dispatch('sql_type', 'moex_marts')(name)) -}}
{% endmacro %}

{#- A product that goes on into another product. An engine with fixed decimals narrows it to
    `places`: give more to a figure for one unit, since a large quantity will multiply it. -#}
{% macro exact(expression, places=10) %}
    {{- return(adapter.dispatch('exact', 'moex_marts')(expression, places)) -}}
{% endmacro %}

{#- A quotient to `places` decimals, whatever the size of the operands. -#}
{% macro divide(dividend, divisor, places=10) %}
    {{- return(adapter.dispatch('divide', 'moex_marts')(dividend, divisor, places)) -}}
{% endmacro %}

{#- A sum of decimals that is null if any term is: a total must not pass for complete without one of them.
    A row that fails `where` adds zero. -#}
{% macro complete_sum(expression, where=none) %}
    {{- return(adapter.dispatch('complete_sum', 'moex_marts')(expression, where)) -}}
{% endmacro %}

{#- The aggregate product of positive decimals. -#}
{% macro product_of(expression) %}
    {{- return(adapter.dispatch('product_of', 'moex_marts')(expression)) -}}
{% endmacro %}

{#- A 64-bit hash of some expressions. -#}
{% macro hash_of(expressions) %}
    {{- return(adapter.dispatch('hash_of', 'moex_marts')(expressions)) -}}
{% endmacro %}

{#- Several numbers as one value that sorts by the first, and the way back (from 1). -#}
{% macro pack(expressions) %}
    {{- return(adapter.dispatch('pack', 'moex_marts')(expressions)) -}}
{% endmacro %}

{% macro unpack(packed, position) %}
    {{- return(adapter.dispatch('unpack', 'moex_marts')(packed, position)) -}}
{% endmacro %}

{#- An input column as the contract's type. A time with a zone becomes Moscow time. -#}
{% macro cast_input(column, type_name) %}
    {{- return(adapter.dispatch('cast_input', 'moex_marts')(column, type_name)) -}}
{% endmacro %}

{#- Whether the database itself keeps these columns of a table unique. -#}
{% macro has_unique_index(relation, columns) %}
    {{- return(adapter.dispatch('has_unique_index', 'moex_marts')(relation, columns)) -}}
{% endmacro %}

{#- Left-joins the latest row of `relation` that is dated `at` or earlier.
    keys      {column of the relation: expression of the outer query}
    where     a condition on the relation's own columns, unqualified
    order_by  columns that rise with time, if the date does not settle the order
    The relation should have an index on the keys and then the order. The alias `earlier` is the join's own. -#}
{% macro as_of_join(relation, alias, keys, date_column, at, where=none, order_by=none) %}
    {{- return(adapter.dispatch('as_of_join', 'moex_marts')(
        relation, alias, keys, date_column, at, where, order_by or [date_column]
    )) -}}
{% endmacro %}

{#- An inner join that fetches a few rows of a large table through its index. -#}
{% macro lookup_join(relation, alias, condition) %}
    {{- return(adapter.dispatch('lookup_join', 'moex_marts')(relation, alias, condition)) -}}
{% endmacro %}

{#- The type of a product that goes on into another product, for writing `exact` as a plain cast. -#}
{% macro decimal_type(places=10) %}
    {{- return(adapter.dispatch('decimal_type', 'moex_marts')(places)) -}}
{% endmacro %}

{#- An aggregate: the distinct texts that are not null, in order, with commas. Null if there are none. -#}
{% macro joined_text(expression) %}
    {{- return(adapter.dispatch('joined_text', 'moex_marts')(expression)) -}}
{% endmacro %}
