{{ kept_as_view() }}

select
    trade_date,
    instrument_id,
    index_id,
    correlation,
    row_version
from {{ input_table('correlations') }}
