{{ recomputed_whole(keys=['instrument_id', 'current_id']) }}

-- depends_on: {{ ref('int_moex__input_days') }}

-- Each step doubles the length of chain that is followed, to eight renames.

with one_step as (
    select instrument_id, min(renamed_to) as current_id
    from {{ ref('stg_moex__instruments') }}
    where renamed_to is not null
    group by instrument_id
),

two_steps as (
    select
        start.instrument_id,
        coalesce(onward.current_id, start.current_id) as current_id
    from one_step as start
    left join one_step as onward on start.current_id = onward.instrument_id
),

four_steps as (
    select
        start.instrument_id,
        coalesce(onward.current_id, start.current_id) as current_id
    from two_steps as start
    left join two_steps as onward on start.current_id = onward.instrument_id
),

eight_steps as (
    select
        start.instrument_id,
        coalesce(onward.current_id, start.current_id) as current_id
    from four_steps as start
    left join four_steps as onward on start.current_id = onward.instrument_id
)

select instrument_id, current_id
from eight_steps
