{#- Turns the logged changes of a model's parents into the slices that it must redo. -#}

{% macro can_find_slices() %}
    {{ return(is_here('int_moex__calendar') and is_here('int_moex__accounts') and is_here('int_moex__account_starts')) }}
{% endmacro %}


{#- Under --defer, a model may be in another target only. -#}
{% macro is_here(name) %}
    {{ return(load_relation(node_relation(project_node(name))) is not none) }}
{% endmacro %}


{#- `changes` are unseen ones, each with the dimensions and days that it keeps on its way to this model.
    Every row from `tail_from` on is to be redone anyway. -#}
{% macro find_slices(changes, tail_from) %}
    {% set calendar = node_relation(project_node('int_moex__calendar')) %}
    {% set query %}
        with heard (model, change_id, channel, dimensions, is_same_day, has_owners) as (
            values {% for change in changes -%}
                ({{ quoted_list([change.parent, change.id, change.channel]) }}, {{ text_array(change.dimensions) }},
                {{ change.is_same_day }}, {{ change.has_owners }}){{ ',' if not loop.last }}
            {% endfor %}
        ),

        -- The newest day is redone for everybody, which is quicker than naming them.
        newest as (
            select coalesce(max(trade_date), date '{{ beginning() }}') as trade_date from {{ calendar }} where has_data
        ),

        followed as (
            select
                logged.*,
                heard.dimensions,
                heard.is_same_day and logged.last_date < newest.trade_date as is_bounded,
                case when logged.first_date < newest.trade_date then array_remove(array[
                    case when 'owners' = any(dimensions) and coalesce(accounts, buckets, persons) is not null then 'owners' end,
                    case when 'instruments' = any(dimensions) and instruments is not null then 'instruments' end,
                    case when 'reviews' = any(dimensions) and reviews is not null then 'reviews' end
                ], null) else '{}' end as shared_dimensions,
                -- Owners too many to list may have lost their rows, and are then no holders any more.
                logged.first_date < newest.trade_date and not heard.has_owners
                and 'owners' = any(dimensions) and instruments is not null as can_name_holders
            from heard
            inner join {{ change_table() }} as logged using (model, change_id, channel)
            cross join newest
        ),

        -- Days are widened to whole trading days, so that a weekend session stays with its Monday.
        dated as (
            select
                first_date, last_date, accounts, buckets, persons, instruments, reviews,
                case when shared_dimensions = '{}' and can_name_holders then '{owners}' else shared_dimensions end as shape,
                case when shared_dimensions = '{}' and can_name_holders then instruments end as held,
                daterange(
                    coalesce((select max(trade_date) + 1 from {{ calendar }} where trade_date < first_date), date '{{ beginning() }}'),
                    (select min(trade_date) + 1 from {{ calendar }} where is_bounded and trade_date >= last_date)
                ) as days
            from followed
            where first_date < {{ no_date() }}
            union all
            select date '{{ tail_from }}', null, null, null, null, null, null, '{}', null, daterange(date '{{ tail_from }}', null)
        ),

        tail as (
            select min(first_date) as first_date
            from dated
            where shape = '{}' and days && (
                select unbroken from unnest((select range_agg(days) from dated where shape = '{}')) as unbroken
                where upper_inf(unbroken)
            )
        ),

        earlier as (
            select
                dated.*,
                days * daterange(null, nullif(tail.first_date, {{ no_date() }})) as days_before_tail
            from dated cross join tail
            where dated.first_date < tail.first_date
        ),

        -- Changes of a few days stay apart, so that they do not add their ids to a slice of all history.
        brief_shapes as (
            select shape
            from (select shape, unnest(range_agg(days)) as period from earlier where not upper_inf(days) group by shape) as periods
            group by shape
            having sum(upper(period) - lower(period)) <= 7
        ),

        grouped as (
            select *, not upper_inf(days) and shape in (select shape from brief_shapes) as is_brief from earlier
        ),

        for_everybody as (
            select
                range_agg(days_before_tail) as days,
                array(select distinct unnest(instruments) from grouped where shape = '{instruments}' and not is_brief)
                    as instruments
            from grouped
            where shape = '{instruments}' and not is_brief
        ),

        -- An instrument that is redone for everybody need not be redone for its owners too.
        needed as (
            select grouped.*
            from grouped cross join for_everybody
            where (
                shape = '{owners, instruments}'
                and grouped.instruments <@ for_everybody.instruments and days_before_tail <@ for_everybody.days
            ) is not true
        )

        select cast(json_build_object(
            'tail_from', (select first_date from tail),
            'shapes', (
                select coalesce(json_agg(shapes), '[]') from (
                    select
                        shape,
                        is_brief,
                        array[min(first_date), max(last_date) + 1] as changed_days,
                        (
                            select json_agg(array[lower(period), upper(period)])
                            from unnest(range_agg(days_before_tail)) as period
                        ) as days
                        {%- for kind, dimension in [
                            ('accounts', 'owners'), ('buckets', 'owners'), ('persons', 'owners'), ('held', 'owners'),
                            ('instruments', 'instruments'), ('reviews', 'reviews'),
                        ] %},
                        case when '{{ dimension }}' = any(shape) then array(
                            select distinct unnest(alike.{{ kind }}) from needed as alike
                            where (alike.shape, alike.is_brief) = (needed.shape, needed.is_brief)
                            limit {{ most_ids() + 1 }}
                        ) end as {{ kind }}
                        {%- endfor %}
                    from needed
                    group by shape, is_brief
                ) as shapes
            )
        ) as text)
    {% endset %}
    {% set found = fromjson(run_query(query).rows[0][0]) %}

    {% set slices = [] %}
    {% for shape in found.shapes %}
        {#- Many periods cost the planner more than the days between them. -#}
        {% set days = shape.days if shape.days | length <= 100 else [[shape.days[0][0], shape.days[-1][1]]] %}
        {% do slices.append({
            'first_date': days[0][0], 'days': days, 'changed_days': [shape.changed_days], 'ids': related_ids(shape),
            'is_tail': false, 'is_long': not shape.is_brief,
        }) %}
    {% endfor %}
    {% set tail = [tail_slice(found.tail_from)] if found.tail_from < end_of_time() else [] %}
    {{ return(slices | sort(attribute='first_date') + tail) }}
{% endmacro %}


{#- Marks each slice that has no stored rows as `is_empty`, and returns whether the others cover over a
    quarter of a large table. Finding and rewriting a row costs about four times as much as building it. -#}
{% macro is_cheaper_to_rebuild(relation, meta, slices) %}
    {% set query %}
        select
            cast(reltuples as bigint),
            greatest(relpages, 1)
            {%- for slice in slices %},
            {{ 'true' if slice.ids else 'exists (select from ' ~ relation ~ ' where ' ~ in_slice(model, slice) ~ ')' }}
                as has_rows_{{ loop.index }}
            {%- endfor %}
        from pg_class where oid = to_regclass({{ quoted_list([relation.include(database=false)]) }})
    {% endset %}
    {% set probed = run_query(query).rows[0] %}
    {% set conditions = [] %}
    {% for slice in slices %}
        {% set has_rows = probed[loop.index + 1] %}
        {#- An earlier slice may write into a later one's days, but never into the tail. -#}
        {% do slice.update({'is_empty': not has_rows and (loop.first or slice.is_tail)}) %}
        {% do conditions.append('(' ~ in_slice(model, slice) ~ ')') if has_rows %}
    {% endfor %}
    {% if not conditions or probed[0] <= count_var('moex_rebuild_above_rows', at_least=0) %}
        {{ return(false) }}
    {% endif %}

    {#- About 500 pages. The planner's own estimate can be several times too high for a list of ids. -#}
    {% set sample %}
        select 4 * count(*) filter (where {{ conditions | join(' or ') }}) > count(*)
        from {{ relation }} tablesample system ({{ [100, 50000 / probed[1]] | min }}) repeatable (0)
    {% endset %}
    {{ return(run_query(sample).rows[0][0]) }}
{% endmacro %}
