{% macro postgres__sql_type(name) -%}
    {{ 'numeric' if name == 'rate' else name }}
{%- endmacro %}


{% macro postgres__exact(expression, places) -%}
    ({{ expression }})
{%- endmacro %}


{#- PostgreSQL gives a quotient 16 digits in all, unless the dividend has more places. -#}
{% macro postgres__divide(dividend, divisor, places) -%}
    case
        when ({{ divisor }}) = 1 and scale(cast({{ dividend }} as numeric)) <= {{ places }}
            then cast({{ dividend }} as numeric)
        else trim_scale(round(round(cast({{ dividend }} as numeric), {{ places + 10 }}) / ({{ divisor }}), {{ places }}))
    end
{%- endmacro %}


{#- NaN spreads through a sum, so each term is worked out once, and not again to be counted. -#}
{% macro postgres__complete_sum(expression, where) -%}
    {%- if where -%}
        nullif(coalesce(sum(coalesce({{ expression }}, cast('NaN' as numeric))) filter (where {{ where }}), 0), 'NaN')
    {%- else -%}
        nullif(sum(coalesce({{ expression }}, cast('NaN' as numeric))), 'NaN')
    {%- endif -%}
{%- endmacro %}


{#- Worked to 60 places and cut to 20, which is exact for any real split. -#}
{% macro postgres__product_of(expression) -%}
    trim_scale(round(exp(sum(ln(round({{ expression }}, 60)))), 20))
{%- endmacro %}


{% macro postgres__hash_of(expressions) -%}
    hashtextextended(cast(row({{ expressions | join(', ') }}) as text), 0)
{%- endmacro %}


{% macro postgres__pack(expressions) -%}
    array[{{ expressions | join(', ') }}]
{%- endmacro %}


{% macro postgres__unpack(packed, position) -%}
    {{ packed }}[{{ position }}]
{%- endmacro %}


{% macro postgres__cast_input(column, type_name) -%}
    {%- set zone = " at time zone 'Europe/Moscow'" if column.dtype == 'timestamp with time zone' else '' -%}
    cast({{ adapter.quote(column.name) }}{{ zone }} as {{ sql_type(type_name) }})
{%- endmacro %}


{% macro postgres__has_unique_index(relation, columns) %}
    {% set query %}
        select 1
        from pg_index
        where
            indrelid = to_regclass('{{ relation.include(database=false) }}')
            and indisunique and indisvalid and indpred is null and indexprs is null
            and array(
                select cast(attname as text) from pg_attribute
                where attrelid = indrelid and attnum = any(indkey)
            ) <@ array[{{ quoted_list(columns) }}]
    {% endset %}
    {{ return(run_query(query).rows | length > 0) }}
{% endmacro %}


{% macro postgres__as_of_join(relation, alias, keys, date_column, at, where, order_by) -%}
    left join lateral (
        select earlier.*
        from (select * from {{ relation }}{{ lookup_marker() }}{{ ' where ' ~ where if where }}) as earlier
        where
            {% for column, expression in keys.items() -%}
                earlier.{{ column }} = {{ expression }} and
            {% endfor -%}
            earlier.{{ date_column }} <= {{ at }}
        order by {% for column in order_by %}earlier.{{ column }} desc{{ ', ' if not loop.last }}{% endfor %}
        limit 1
    ) as {{ alias }} on true
{%- endmacro %}


{#- OFFSET keeps the planner from turning the lookups into a scan of all history. -#}
{% macro postgres__lookup_join(relation, alias, condition) -%}
    inner join lateral (
        select {{ alias }}.* from {{ relation }}{{ lookup_marker() }} as {{ alias }} where {{ condition }} offset 0
    ) as {{ alias }} on true
{%- endmacro %}


{% macro postgres__decimal_type(places) -%}
    numeric
{%- endmacro %}


{% macro postgres__joined_text(expression) -%}
    string_agg(distinct ({{ expression }}) collate "C", ', ' order by ({{ expression }}) collate "C") collate "default"
{%- endmacro %}
