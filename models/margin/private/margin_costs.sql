{{ kept_as_view() }}

select
    cost_date,
    client_id,
    cost_type,
    tariff_id,
    {{ money('base_amount') }} as base_amount,
    rate,
    calendar_days,
    {{ money('amount') }} as amount
from {{ ref('int_margin__costs') }}
