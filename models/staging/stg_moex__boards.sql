{{ kept_as_view() }}

select
    board_id,
    trading_mode,
    row_version
from {{ input_table('boards') }}
