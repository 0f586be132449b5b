{{ recomputed_whole(affects_from='input_date') }}
{{ config(meta={'channel_column': 'input_model'}) }}

-- A row that is added, changed, moved or deleted changes the fingerprint of every day it touches.
-- Comparing this table with its last version is how a build finds what to redo.

{% for name in input_names() %}
    {% set date_column = input_contract(name).config.meta.get('date_column') if execute %}
    {% set is_cancelled = 'is_cancelled' if name == 'trades' else 'false' %}
    select
        'stg_moex__{{ name }}' as input_model,
        {{ input_date(name, 'versions') }} as input_date,
        cast(sum(case when versions.is_cancelled then 0 else versions.row_count end) as bigint)
            as live_row_count,
        sum(
            cast({{ hash_of(['versions.row_version']) }} as decimal(20, 0)) * versions.row_count
        ) as fingerprint
    from (
        select
            {{ date_column ~ ',' if date_column }}
            row_version,
            {{ is_cancelled }} as is_cancelled,
            count(*) as row_count
        from {{ ref('stg_moex__' ~ name) }}
        group by {{ '1, 2, 3' if date_column else '1, 2' }}
    ) as versions
    group by 1, 2
    {{ 'union all' if not loop.last }}
{% endfor %}
