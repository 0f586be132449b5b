-- A product that is measured over all equities would find no activity for anything else.

select members.product, members.instrument_id
from {{ ref('int_net_volume__instruments') }} as members
inner join {{ ref('net_volume_products') }} as products on members.product = products.product
where products.activity_scope = 'equities' and not {{ is_equity('members.instrument_type') }}
