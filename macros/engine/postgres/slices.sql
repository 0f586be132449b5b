{#- Turns the logged changes of a model's parents into the slices that it must redo. -#}

{% macro can_find_slices() %}
    {{ return(is_here('int_moex__calendar') and is_here('int_moex__accounts')) }}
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
                first_date, accounts, buckets, persons, instruments, reviews,
                case when shared_dimensions = '{}' and can_name_holders then '{holders}' else shared_dimensions end as shape,
                daterange(
                    coalesce((select max(trade_date) + 1 from {{ calendar }} where trade_date < first_date), date '{{ beginning() }}'),
                    (select min(trade_date) + 1 from {{ calendar }} where is_bounded and trade_date >= last_date)
                ) as days
            from followed
            where first_date < {{ no_date() }}
            union all
            select date '{{ tail_from }}', null, null, null, null, null, '{}', daterange(date '{{ tail_from }}', null)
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
        )

        select cast(json_build_object(
            'tail_from', (select first_date from tail),
            'shapes', (
                select coalesce(json_agg(shapes), '[]') from (
                    select
                        shape,
                        sum(upper(days_before_tail) - lower(days_before_tail)) <= 7
                        and not bool_or(upper_inf(days)) as is_brief,
                        (
                            select json_agg(array[lower(period), upper(period)])
                            from unnest(range_agg(days_before_tail)) as period
                        ) as days
                        {%- for kind, dimensions in [
                            ('accounts', '{owners}'), ('buckets', '{owners}'), ('persons', '{owners}'),
                            ('instruments', '{instruments, holders}'), ('reviews', '{reviews}'),
                        ] %},
                        case when shape && '{{ dimensions }}' then array(
                            select distinct unnest(alike.{{ kind }}) from earlier as alike where alike.shape = earlier.shape
                            limit {{ most_ids() + 1 }}
                        ) end as {{ kind }}
                        {%- endfor %}
                    from earlier
                    group by shape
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
            'first_date': days[0][0], 'days': days, 'ids': related_ids(shape), 'is_tail': false, 'is_long': not shape.is_brief,
        }) %}
    {% endfor %}
    {% set tail = [tail_slice(found.tail_from)] if found.tail_from < end_of_time() else [] %}
    {{ return(slices | sort(attribute='first_date') + tail) }}
{% endmacro %}


{#- A longer list is no quicker than everybody. -#}
{% macro most_ids() %}{{ return(10000) }}{% endmacro %}


{#- The ids of a shape, with all those that their rows can depend on. -#}
{% macro related_ids(shape) %}
    {% set ids = {} %}
    {% set instruments = linked_instruments(shape.instruments) if shape.instruments and shape.instruments | length <= most_ids() %}
    {% if 'owners' in shape.shape %}
        {% do ids.update(whole_persons(shape.accounts, shape.persons, shape.buckets)) %}
    {% elif 'holders' in shape.shape and instruments and not shape.is_brief %}
        {#- A few days are redone for everybody sooner than the holders are found. -#}
        {% set holders = holders_of(instruments) %}
        {% do ids.update(whole_persons(holders)) if holders is not none %}
    {% endif %}
    {% do ids.update({'instruments': instruments}) if instruments and 'instruments' in shape.shape %}
    {% do ids.update({'reviews': shape.reviews}) if shape.reviews and shape.reviews | length <= most_ids() %}
    {{ return(ids) }}
{% endmacro %}


{#- These accounts, persons and buckets, with every account of each person. Nothing, if they are too many. -#}
{% macro whole_persons(accounts, persons=[], buckets=[]) %}
    {% if accounts | length > most_ids() or persons | length > most_ids() %}
        {{ return({}) }}
    {% endif %}
    {% set owners = node_relation(project_node('int_moex__accounts')) %}
    {% set query %}
        with persons as (
            select unnest({{ text_array(persons) }}) as golden_id
            union
            select golden_id from {{ owners }} where client_id = any({{ text_array(accounts) }})
            {% if buckets %}or {{ bucket_of('client_id') }} in ({{ buckets | join(', ') }}){% endif %}
        )
        select cast(json_build_object('persons', array(select golden_id from persons), 'accounts', array(
            select unnest({{ text_array(accounts) }})
            union
            select client_id from {{ owners }} where golden_id in (select golden_id from persons)
        )) as text)
    {% endset %}
    {% set ids = fromjson(run_query(query).rows[0][0]) %}
    {{ return(dict(ids, buckets=buckets) if ids.accounts | length <= 2 * most_ids() else {}) }}
{% endmacro %}


{#- These instruments, with all that a rename, a conversion or a currency pair ties them to. -#}
{% macro linked_instruments(ids) %}
    {% set instruments = readable_relation(project_node('stg_moex__instruments')) %}
    {% set query %}
        with recursive links (one, other) as (
            select instrument_id, renamed_to from {{ instruments }}
            union all
            select instrument_id, underlying_id from {{ instruments }} where instrument_type = 'fx_pair'
            union all
            select instrument_id, new_instrument_id from {{ readable_relation(project_node('stg_moex__corporate_actions')) }}
        ),
        linked (id) as (
            select unnest({{ text_array(ids) }})
            union
            select case when one = id then other else one end from linked inner join links on id in (one, other)
        )
        select cast(json_agg(id) as text) from linked where id is not null
    {% endset %}
    {{ return(fromjson(run_query(query).rows[0][0])) }}
{% endmacro %}


{#- The accounts that have any input row in these instruments, or none if they are much traded. -#}
{% macro holders_of(instruments) %}
    {% set most_rows = 200000 %}
    {% set branches = [] %}
    {% for name in keyed_input_models() %}
        {% set columns = key_columns_of(project_node(name)) %}
        {% do branches.append(
            'select client_id from ' ~ readable_relation(project_node(name)) ~ ' where ' ~ columns[1] ~ ' = any(' ~ text_array(instruments) ~ ')'
        ) if columns | length == 2 %}
    {% endfor %}
    {% set query %}
        select cast(case when count(*) < {{ most_rows }} and count(*) = count(client_id)
            then coalesce(json_agg(distinct client_id), '[]') else 'null' end as text)
        from ({{ branches | reverse | join('\nunion all\n') }} limit {{ most_rows }}) as uses
    {% endset %}
    {{ return(fromjson(run_query(query).rows[0][0])) }}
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


{#- One constant, which the planner can hash and look up in an index. -#}
{% macro text_array(values) %}
    {% set items = [] %}
    {% for value in values if value is not none %}
        {% do items.append('"' ~ value.replace('\\', '\\\\').replace('"', '\\"') ~ '"') %}
    {% endfor %}
    {{ return("cast(E'{" ~ (items | join(',')).replace('\\', '\\\\').replace("'", "''") ~ "}' as text[])") }}
{% endmacro %}
