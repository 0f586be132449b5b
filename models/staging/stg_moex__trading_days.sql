{{ kept_as_view() }}

select
    trade_date,
    row_version
from {{ input_table('trading_days') }}
