{{ recomputed_whole() }}

select max(input_date) as last_data_day
from {{ ref('int_moex__input_days') }}
where input_model in ('stg_moex__trades', 'stg_moex__prices') and live_row_count > 0
