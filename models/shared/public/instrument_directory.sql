{{ recomputed_whole(indexes=[['instrument_id']]) }}

-- Every instrument in the input, used or not, so that the list says nothing of what clients trade.

-- depends_on: {{ ref('int_quality__gate') }}

select
    instruments.instrument_id,
    instruments.name,
    instruments.instrument_type,
    instruments.currency,
    instruments.lot_size,
    instruments.quote_units,
    instruments.underlying_id,
    coalesce(renames.current_id, instruments.instrument_id) as current_id
from {{ ref('stg_moex__instruments') }} as instruments
left join {{ ref('int_moex__renames') }} as renames on instruments.instrument_id = renames.instrument_id
