{{ kept_as_view() }}

select
    trade_date as cost_date,
    client_id,
    'commission' as cost_type,
    tariff_id,
    {{ money('turnover') }} as base_amount,
    commission_rate as rate,
    cast(null as integer) as calendar_days,
    {{ money('turnover * commission_rate') }} as amount
from {{ ref('int_margin__trading_days') }}
where tariff_id is not null and (turnover is null or turnover > 0)

union all

select
    as_of_date,
    client_id,
    cost_type,
    tariff_id,
    {{ money('base_amount') }},
    rate,
    calendar_days,
    {{ money('amount') }}
from {{ ref('int_margin__carry') }}
