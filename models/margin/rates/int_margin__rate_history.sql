{{ replaced_by_date(
    'effective_date', indexes=[['asset_id', 'source_id', 'effective_date'], ['effective_date']],
    keys=['asset_id']
) }}

-- depends_on: {{ ref('int_quality__gate') }}

with given as (
    select
        effective_date,
        asset_id,
        'level ' || {{ as_text('risk_level') }} as source_id,
        true as is_brokers,
        rate_long,
        rate_short,
        min_rate_long,
        min_rate_short,
        knur_rate_long,
        knur_rate_short,
        cast(null as integer) as horizon_days
    from {{ ref('stg_moex__broker_rates') }}
    union all
    -- 1.2.1: the house's rates with their correcting coefficient (корректирующий коэффициент).
    select
        effective_date, asset_id, 'house ' || clearing_house, false,
        least(cast(rate_down * coefficient as {{ sql_type('rate') }}), 1),
        cast(rate_up * coefficient as {{ sql_type('rate') }}),
        null, null, null, null, horizon_days
    from {{ ref('stg_moex__clearing_rates') }}
),

-- Where a renamed security has rates under two ids on one day, the current id's win.
ranked as (
    select
        given.*,
        coalesce(renames.current_id, given.asset_id) as current_id,
        row_number() over (
            partition by given.effective_date, coalesce(renames.current_id, given.asset_id), given.source_id
            order by renames.instrument_id nulls first
        ) as preference
    from given
    left join {{ ref('int_moex__renames') }} as renames on given.asset_id = renames.instrument_id
    where given.effective_date >= {{ redo_from() }}
)

select
    effective_date,
    current_id as asset_id,
    source_id,
    is_brokers,
    rate_long,
    rate_short,
    min_rate_long,
    min_rate_short,
    knur_rate_long,
    knur_rate_short,
    horizon_days
from ranked
where preference = 1
