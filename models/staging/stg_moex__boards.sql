{{ kept_as_view() }}

select
    board_id,
    trading_mode,
    row_version,
    {{ currency_code('currency') }} as currency
from {{ input_table('boards') }}
