{{ replaced_by_date(
    'as_of_date', indexes=[['as_of_date']],
    keys=['asset_id'],
    same_day=['stg_moex__balances', 'stg_moex__obligations', 'int_margin__orders', 'int_margin__third_party_positions']
) }}

-- Found from the inputs, so that the prices need not wait for int_margin__planned.
with given as (
    select as_of_date, asset_id from {{ ref('stg_moex__balances') }}
    union all
    select as_of_date, asset_id from {{ ref('stg_moex__obligations') }}
    union all
    select as_of_date, asset_id from {{ ref('int_margin__third_party_positions') }}
    union all
    select as_of_date, asset_id from {{ ref('int_margin__orders') }}
),

ids as (
    select distinct as_of_date, asset_id from given where as_of_date >= {{ redo_from() }}
)

select ids.as_of_date, coalesce(aliases.asset_id, ids.asset_id) as asset_id
from ids
left join {{ ref('int_margin__aliases') }} as aliases on ids.asset_id = aliases.instrument_id
union
select as_of_date, instrument_id
from {{ ref('int_margin__orders') }}
where as_of_date >= {{ redo_from() }}
