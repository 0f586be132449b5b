{{ kept_as_view() }}

select
    instrument_id,
    name,
    instrument_type,
    underlying_id,
    row_version,
    {{ currency_code('currency') }} as currency,
    coalesce(lot_size, 1) as lot_size,
    coalesce(quote_units, 1) as quote_units,
    nullif(renamed_to, instrument_id) as renamed_to
from {{ input_table('instruments') }}
