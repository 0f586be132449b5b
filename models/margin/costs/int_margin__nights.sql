{{ recomputed_whole(affects_from='as_of_date') }}

-- depends_on: {{ ref('int_quality__gate') }}

-- A day off carries nothing: the trading day before it has.
select
    days.calendar_date as as_of_date,
    days.is_trading_day as is_carried,
    days.next_trade_date,
    days.is_next_estimated,
    case when days.is_trading_day then cast(days.next_trade_date - days.calendar_date as integer) end as calendar_days
from {{ ref('int_moex__next_days') }} as days
where
    days.calendar_date in (
        select inputs.input_date from {{ ref('int_moex__input_days') }} as inputs
        where inputs.input_model in ('stg_moex__balances', 'stg_moex__obligations') and inputs.live_row_count > 0
    )
