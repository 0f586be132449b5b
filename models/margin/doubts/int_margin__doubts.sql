{{ replaced_by_date(
    'as_of_date', indexes=[['as_of_date', 'client_id']],
    keys=['client_id'],
    same_day=[
        'int_margin__planned', 'int_margin__orders', 'client_risk_categories',
        'int_margin__asset_doubts', 'int_margin__rate_doubts', 'int_margin__snapshot_doubts',
    ]
) }}

-- The assets on which an account's figures depend. An order depends on its pair as well as its currency.
with used as (
    select as_of_date, client_id, asset_id
    from {{ ref('int_margin__planned') }}
    where planned_quantity != 0 or balance_quantity != 0
    union all
    select as_of_date, client_id, asset_id from {{ ref('int_margin__orders') }}
    union all
    select as_of_date, client_id, instrument_id from {{ ref('int_margin__orders') }}
),

-- A rate matters on the side that is held, and a future's on the side of an order too.
sides as (
    select as_of_date, client_id, asset_id, planned_quantity > 0 as is_long, false as is_order
    from {{ ref('int_margin__planned') }}
    where planned_quantity != 0
    union all
    select as_of_date, client_id, asset_id, side = 'buy', true from {{ ref('int_margin__orders') }}
),

-- Few of them have a doubt at any risk level.
suspects as (
    select *
    from sides
    where
        as_of_date >= {{ redo_from() }}
        and (as_of_date, asset_id, is_long) in (
            select doubts.as_of_date, doubts.asset_id, doubts.is_long
            from {{ ref('int_margin__rate_doubts') }} as doubts
            where doubts.as_of_date >= {{ redo_from() }}
        )
    {{ computed_once() }}
),

clients as (
    select as_of_date, client_id, risk_level, risk_category = 'knur' as is_knur
    from {{ ref('client_risk_categories') }}
    where as_of_date >= {{ redo_from() }}
)

select used.as_of_date, used.client_id, doubts.check_name, used.asset_id, {{ as_text('null') }} as rate_name
from used
inner join {{ ref('int_margin__asset_doubts') }} as doubts
    on used.as_of_date = doubts.as_of_date and used.asset_id = doubts.asset_id
inner join {{ ref('client_risk_categories') }} as snapshots
    on used.as_of_date = snapshots.as_of_date and used.client_id = snapshots.client_id
where
    used.as_of_date >= {{ redo_from() }}
    and doubts.as_of_date >= {{ redo_from() }}
    and snapshots.as_of_date >= {{ redo_from() }}

union

select suspects.as_of_date, suspects.client_id, doubts.check_name, suspects.asset_id, doubts.rate_name
from suspects
inner join clients on suspects.as_of_date = clients.as_of_date and suspects.client_id = clients.client_id
inner join {{ ref('int_margin__rate_doubts') }} as doubts
    on
        suspects.as_of_date = doubts.as_of_date
        and suspects.asset_id = doubts.asset_id
        and suspects.is_long = doubts.is_long
        and clients.risk_level = doubts.risk_level
        and clients.is_knur = doubts.is_knur
where (not suspects.is_order or doubts.check_name = 'future_without_rate') and doubts.as_of_date >= {{ redo_from() }}

union

select as_of_date, client_id, check_name, null, null
from {{ ref('int_margin__snapshot_doubts') }}
where as_of_date >= {{ redo_from() }}
