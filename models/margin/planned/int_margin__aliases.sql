{{ recomputed_whole(affects_from='first_seen_on', keys=['instrument_id', 'asset_id']) }}

select
    instruments.instrument_id,
    {{ margin_asset_id('instruments', 'instruments.instrument_id') }} as asset_id,
    instruments.first_seen_on
from {{ ref('int_moex__instruments') }} as instruments
where instruments.instrument_id != {{ margin_asset_id('instruments', 'instruments.instrument_id') }}
