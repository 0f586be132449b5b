{{ recomputed_whole() }}

-- depends_on: {{ ref('int_quality__gate') }}

select
    count(case when input_model in ('stg_moex__balances', 'stg_moex__obligations') then 1 end) > 0 as has_snapshots,
    count(case when input_model = 'stg_moex__tariffs' then 1 end) > 0 as has_tariffs
from {{ ref('int_moex__input_days') }}
where live_row_count > 0
