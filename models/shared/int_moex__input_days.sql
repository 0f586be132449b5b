{{ recomputed_whole(affects_from='input_date') }}
{{ config(meta={'channel_column': 'input_model'}) }}

-- A row that is added, changed, moved or deleted changes the fingerprint of every day it touches.
-- Comparing this table with its last version is how a build finds what to redo.

{% for name in input_names() %}
    {% set date_column = input_contract(name).config.meta.get('date_column') if execute %}
    {% set grain = '1, 2' if date_column else '1' %}
    select
        'stg_moex__{{ name }}' as input_model,
        {{ input_date(name, 'versions') }} as input_date,
        cast(sum(versions.row_count - versions.cancelled_count) as bigint) as live_row_count,
        sum(
            cast({{ hash_of(['versions.row_version']) }} as decimal(20, 0)) * versions.row_count
        ) as fingerprint
    from (
        select
            {{ date_column ~ ',' if date_column }}
            row_version,
            count(*) as row_count,
            {{ 'count(case when is_cancelled then 1 end)' if name == 'trades' else '0' }} as cancelled_count
        from {{ ref('stg_moex__' ~ name) }}
        group by {{ grain }}
    ) as versions
    group by 1, 2
    {{ 'union all' if not loop.last }}
{% endfor %}
