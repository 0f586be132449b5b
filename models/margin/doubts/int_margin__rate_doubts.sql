{{ replaced_by_date(
    'as_of_date', indexes=[['as_of_date']],
    keys=['asset_id'], same_day=['int_margin__rates', 'int_margin__assets']
) }}

with rates as (
    select rates.*, assets.asset_type
    from {{ ref('int_margin__rates') }} as rates
    inner join {{ ref('int_margin__assets') }} as assets
        on rates.as_of_date = assets.as_of_date and rates.asset_id = assets.asset_id
    where
        rates.asset_id != 'RUB'
        and rates.as_of_date >= {{ redo_from() }}
        and assets.as_of_date >= {{ redo_from() }}
        and (
            not {{ is_outside_margin('assets.asset_type') }}
            or (assets.asset_type = 'future' and {{ margin_rules_on('assets.as_of_date') }} >= 2019)
        )
),

sides as (
    select
        rates.as_of_date,
        rates.asset_id,
        rates.risk_level,
        rates.is_knur,
        rates.asset_type,
        rates.rate_source,
        kinds.rate_name,
        kinds.is_long,
        kinds.is_initial,
        case kinds.rate_name
            when 'rate_long' then rates.rate_long
            when 'rate_short' then rates.rate_short
            when 'min_rate_long' then rates.min_rate_long
            when 'min_rate_short' then rates.min_rate_short
        end as rate,
        case kinds.rate_name
            when 'rate_long' then rates.formula_long
            when 'rate_short' then rates.formula_short
            when 'min_rate_long' then rates.formula_min_long
            when 'min_rate_short' then rates.formula_min_short
        end as formula_rate
    from rates
    cross join (
        values
        ('rate_long', true, true), ('rate_short', false, true),
        ('min_rate_long', true, false), ('min_rate_short', false, false)
    ) as kinds (rate_name, is_long, is_initial)
)

-- Published rates are rounded, so the sixth place is the last that is compared.
select
    as_of_date, asset_id, risk_level, is_knur, is_long, rate_name,
    'broker_rate_below_formula' as check_name,
    'broker_rates' as input_table,
    rate_name || ' is ' || {{ as_text('round(rate, 6)') }}
    || ', and the formulas give ' || {{ as_text('round(formula_rate, 6)') }} as message
from sides
where rate_source = 'broker' and round(rate, 6) < round(formula_rate, 6)

union all

select
    as_of_date, asset_id, risk_level, is_knur, is_long, rate_name, 'zero_rate',
    case when rate_source = 'broker' then 'broker_rates' else 'clearing_rates' end,
    'A rate of zero asks no margin and sets no limit, so buying power on that side can be null'
from sides
where is_initial and rate = 0

union all

select
    as_of_date, asset_id, risk_level, is_knur, is_long, rate_name, 'short_without_rate', 'broker_rates',
    'The asset may not be sold short, so this short counts at a rate of {{ var("margin_unrated_short_rate") }}'
from sides
where is_initial and rate is null and not is_long and asset_type != 'future'

union all

select
    as_of_date, asset_id, risk_level, is_knur, is_long, rate_name, 'future_without_rate', 'broker_rates',
    'The future has no ' || rate_name || ', so it counts at a rate of 1'
from sides
where is_initial and rate is null and asset_type = 'future'
