{{ recomputed_whole(affects_from='trade_date') }}

with input_days as (
    select input_model, input_date
    from {{ ref('int_moex__input_days') }}
    where live_row_count > 0
),

trading_days as (
    select distinct input_date as trade_date
    from input_days
    where
        input_model = 'stg_moex__trading_days'
        or (
            input_model in (
                'stg_moex__trades', 'stg_moex__orders', 'stg_moex__order_counts', 'stg_moex__prices'
            )
            and not exists (
                select 1 from input_days as given
                where given.input_model = 'stg_moex__trading_days'
            )
        )
)

select
    trading_days.trade_date,
    cast(row_number() over (order by trading_days.trade_date) as integer) as day_number,
    coalesce(trading_days.trade_date <= last_day.last_data_day, false) as has_data
from trading_days
cross join {{ ref('int_moex__last_data_day') }} as last_day
