{#- The ids by which a slice is narrowed. -#}

{#- A longer list is no quicker than everybody. -#}
{% macro most_ids() %}{{ return(10000) }}{% endmacro %}


{#- The ids of a shape, with all those that their rows can depend on. -#}
{% macro related_ids(shape) %}
    {% set ids = {} %}
    {% if shape.held %}
        {#- A few days are redone for everybody sooner than the holders are found. -#}
        {% set holders = holders_of(shape.held) if not shape.is_brief and shape.held | length <= most_ids() else none %}
        {% do ids.update(whole_persons(holders + shape.accounts, shape.persons, shape.buckets)) if holders is not none %}
    {% elif 'owners' in shape.shape %}
        {% do ids.update(whole_persons(shape.accounts, shape.persons, shape.buckets)) %}
    {% endif %}
    {% if shape.instruments and shape.instruments | length <= most_ids() %}
        {% do ids.update({'instruments': linked_instruments(shape.instruments)}) %}
    {% endif %}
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
        with named as (
            select unnest({{ text_array(accounts) }}) as client_id
            {% for listed in [owners, node_relation(project_node('int_moex__account_starts'))] if buckets -%}
                union
                select client_id from {{ listed }} where {{ bucket_of('client_id') }} in ({{ buckets | join(', ') }})
            {% endfor %}
        ),
        persons as (
            select unnest({{ text_array(persons) }}) as golden_id
            union
            select golden_id from {{ owners }} where client_id in (select client_id from named)
        )
        select cast(json_build_object('persons', array(select golden_id from persons), 'accounts', array(
            select client_id from named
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


{#- The accounts that have any input row in these instruments or in those tied to them, or none if they
    are much traded. Many models ask the same, so the answer is kept for the run, in dbt's graph. -#}
{% macro holders_of(ids) %}
    {% set known, instruments = graph.setdefault('moex_holders', {}), linked_instruments(ids) | sort %}
    {% do known.update({instruments | tojson: find_holders(instruments)}) if instruments | tojson not in known %}
    {{ return(known[instruments | tojson]) }}
{% endmacro %}


{% macro find_holders(instruments) %}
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


{#- One constant, which the planner can hash and look up in an index. -#}
{% macro text_array(values) %}
    {% set items = values | reject('none') | map('replace', '\\', '\\\\') | map('replace', '"', '\\"') | list %}
    {% set listed = '"' ~ items | join('","') ~ '"' if items else '' %}
    {{ return("cast(E'{" ~ listed.replace('\\', '\\\\').replace("'", "''") ~ "}' as text[])") }}
{% endmacro %}
