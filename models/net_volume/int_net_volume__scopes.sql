{{ recomputed_whole(affects_from='first_seen_on') }}

-- depends_on: {{ ref('int_quality__gate') }}

with instruments as (
    select * from {{ ref('int_moex__instruments') }}
),

-- A product that names an instrument by an old id follows it to the new one.
members as (
    select products.product as scope, instruments.current_id
    from {{ ref('net_volume_products') }} as products
    inner join instruments
        on
            position('|' || instruments.instrument_id || '|' in '|' || products.instrument_ids || '|') > 0
            or (
                instruments.instrument_type = 'future'
                and position(
                    '|' || instruments.underlying_id || '|' in '|' || products.underlying_ids || '|'
                ) > 0
            )
    union
    select 'equities' as scope, current_id
    from instruments
    where {{ is_equity('instrument_type') }}
)

select
    members.scope,
    instruments.instrument_id,
    instruments.current_id,
    instruments.first_seen_on,
    case when members.scope != 'equities' then instruments.lot_size end as lot_size
from members
inner join instruments on members.current_id = instruments.current_id
