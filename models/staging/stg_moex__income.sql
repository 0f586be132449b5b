{{ kept_as_view() }}

select
    income_id,
    paid_on,
    client_id,
    instrument_id,
    kind,
    amount,
    row_version,
    {{ currency_code('currency') }} as currency
from {{ input_table('income') }}
