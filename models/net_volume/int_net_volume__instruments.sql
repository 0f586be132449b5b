{{ recomputed_whole(affects_from='first_seen_on', keys=['instrument_id']) }}

-- depends_on: {{ ref('int_quality__gate') }}

with instruments as (
    select * from {{ ref('int_moex__instruments') }}
),

-- A product that names an instrument by one of its ids, old or new, has it under all of them.
members as (
    select distinct products.product, instruments.current_id
    from {{ ref('net_volume_products') }} as products
    inner join instruments
        on
            {{ is_listed('instruments.instrument_id', 'products.instrument_ids') }}
            or (
                instruments.instrument_type = 'future'
                and {{ is_listed('instruments.underlying_id', 'products.underlying_ids') }}
            )
)

select
    members.product,
    instruments.instrument_id,
    instruments.instrument_type,
    instruments.lot_size,
    instruments.first_seen_on
from members
inner join instruments on members.current_id = instruments.current_id
