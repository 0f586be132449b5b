{% macro spark__sql_type(name) -%}
    {{ {
        'text': 'string', 'timestamp': 'timestamp_ntz', 'numeric': 'decimal(38, 10)', 'rate': 'decimal(38, 16)',
    }.get(name, name) }}
{%- endmacro %}


{% macro spark__complete_sum(expression, where) -%}
    {%- set term = 'case when ' ~ where ~ ' then ' ~ expression ~ ' else 0 end' if where else expression -%}
    case when count({{ term }}) = count(*) then sum({{ term }}) end
{%- endmacro %}


{#- The hash skips nulls, so it is told where they are. -#}
{% macro spark__hash_of(expressions) -%}
    xxhash64({% for each in expressions %}{{ each }}, {{ each }} is null{{ ', ' if not loop.last }}{% endfor %})
{%- endmacro %}


{% macro spark__pack(expressions) -%}
    struct({% for each in expressions %}{{ each }} as part_{{ loop.index }}{{ ', ' if not loop.last }}{% endfor %})
{%- endmacro %}


{% macro spark__unpack(packed, position) -%}
    {{ packed }}.part_{{ position }}
{%- endmacro %}


{% macro spark__lookup_join(relation, alias, condition) -%}
    inner join {{ relation }} as {{ alias }} on {{ condition }}
{%- endmacro %}


{#- For a fixed date, each key's last row is found first. Otherwise each row is listed under the 32-day
    stretches in which it is the latest, and a lookup meets the rows of one stretch only: that of its
    own date, or of the key's last row if that is earlier. -#}
{% macro spark__as_of_join(relation, alias, keys, date_column, at, where, order_by) -%}
    {%- set by_key = 'partition by ' ~ keys | join(', ') if keys else '' -%}
    {%- set same_key -%}
        {% for column, expression in keys.items() %}{{ alias }}.{{ column }} = {{ expression }} and {% endfor %}
    {%- endset -%}
    {%- if at.startswith("date '") -%}
        left join (
            select *, row_number() over ({{ by_key }} order by {{ order_by | join(' desc, ') }} desc) as as_of_rank
            from {{ relation }}
            where {{ date_column }} <= {{ at }} and ({{ where or 'true' }})
        ) as {{ alias }} on {{ same_key }} {{ alias }}.as_of_rank = 1
    {%- else -%}
        left join (
            select
                {% for column in keys %}{{ column }} as as_of_key_{{ loop.index }}, {% endfor %}
                max({{ date_column }}) as as_of_last
            from {{ relation }}
            where {{ where or 'true' }}
            group by all
        ) as {{ alias }}_history on
            {% for expression in keys.values() %}{{ alias }}_history.as_of_key_{{ loop.index }} = {{ expression }} and {% endfor %}
            true
        left join (
            select *, explode(sequence(
                {{ stretch_of(date_column) }}, {{ stretch_of('coalesce(as_of_next, ' ~ date_column ~ ')') }}
            )) as as_of_stretch
            from (
                select *, lead({{ date_column }}) over ({{ by_key }} order by {{ order_by | join(', ') }}) as as_of_next
                from {{ relation }}
                where {{ where or 'true' }}
            ) as history
        ) as {{ alias }} on
            {{ same_key }}
            {{ alias }}.as_of_stretch = {{ stretch_of('least(' ~ at ~ ', ' ~ alias ~ '_history.as_of_last)') }}
            and {{ alias }}.{{ date_column }} <= {{ at }}
            and ({{ alias }}.as_of_next is null or {{ alias }}.as_of_next > {{ at }})
    {%- endif -%}
{%- endmacro %}


{% macro stretch_of(day) -%}
    shiftright(unix_date({{ day }}), 5)
{%- endmacro %}


{% macro spark__joined_text(expression) -%}
    nullif(array_join(array_sort(collect_set({{ expression }})), ', '), '')
{%- endmacro %}
