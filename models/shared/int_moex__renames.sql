{{ recomputed_whole() }}

-- depends_on: {{ ref('int_moex__input_days') }}

-- Each step doubles the length of chain that is followed, to eight renames.

with one_step as (
    select instrument_id, min(renamed_to) as current_id
    from {{ ref('stg_moex__instruments') }}
    where renamed_to is not null
    group by instrument_id
),

{% for done, doubled in [('one_step', 'two_steps'), ('two_steps', 'four_steps'), ('four_steps', 'eight_steps')] %}
    {{ doubled }} as (
        select
            start.instrument_id,
            coalesce(onward.current_id, start.current_id) as current_id
        from {{ done }} as start
        left join {{ done }} as onward on start.current_id = onward.instrument_id
    ){{ ',' if not loop.last }}
{% endfor %}

select instrument_id, current_id
from eight_steps
