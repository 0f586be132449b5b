{{ replaced_by_date('met_on', keys=['golden_id']) }}

-- "Исключение из категории КПУР не производится": the first test that is met stands.
with passes as (
    select
        golden_id,
        as_of_date,
        test_met,
        row_number() over (partition by golden_id order by as_of_date) as pass_number
    from {{ ref('int_margin__kpur_tests') }}
    where test_met is not null and as_of_date >= {{ redo_from() }}
)

select passes.golden_id, passes.as_of_date as met_on, passes.test_met
from passes
where
    passes.pass_number = 1
    {% call when_resuming() %}
    and not exists (
        select 1 from {{ this }} as earlier
        where earlier.golden_id = passes.golden_id and earlier.met_on < {{ redo_from() }}
    )
    {% endcall %}
