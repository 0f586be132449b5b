{{ replaced_by_date(
    'as_of_date', indexes=[['as_of_date', 'asset_id']], keys=['asset_id'], same_day=['int_margin__assets']
) }}

-- 1.2 and 1.3: the initial and minimum risk rates (начальная и минимальная ставки риска).
with assets as (
    select as_of_date, asset_id, asset_type, {{ margin_rules_on('as_of_date') }} as margin_rules
    from {{ ref('int_margin__assets') }}
    where as_of_date >= {{ redo_from() }}
),

houses as (
    select distinct asset_id, source_id from {{ ref('int_margin__rate_history') }}
    where not is_brokers
),

-- From the input, not the history: this is the one thing that an asset needs of other assets' rates.
broker_list as (
    select min(effective_date) as starts_on from {{ ref('stg_moex__broker_rates') }}
),

levels as (
    select risk_level, bool_or(risk_category = 'knur') as is_open_to_knur
    from {{ ref('moex_marts', 'margin_risk_levels') }}
    group by risk_level
),

-- 1.2.1: each house's latest rates, converted to two days, and of those the larger for each side.
clearing as (
    select
        assets.as_of_date,
        assets.asset_id,
        assets.asset_type,
        assets.margin_rules,
        max(house.rate_long) as unconverted_long,
        max(house.rate_short) as unconverted_short,
        max({{ d2_long('house.rate_long', 'house.horizon_days') }}) as d2_long,
        max({{ d2_short('house.rate_short', 'house.horizon_days') }}) as d2_short
    from assets
    left join houses on assets.asset_id = houses.asset_id
    {{ as_of_join(
        ref('int_margin__rate_history'), 'house', {'asset_id': 'houses.asset_id', 'source_id': 'houses.source_id'},
        'effective_date', 'assets.as_of_date'
    ) }}
    group by assets.as_of_date, assets.asset_id, assets.asset_type, assets.margin_rules
),

-- 1.2.2, and "Категория и параметры риска": what the formulas give each level.
formulas as (
    select
        clearing.*,
        levels.*,
        'level ' || {{ as_text('levels.risk_level') }} as source_id,
        case
            when levels.risk_level = 1 then {{ d1_long('clearing.d2_long') }}
            when levels.risk_level = 8 then clearing.unconverted_long
            when levels.risk_level > 0 then clearing.d2_long
        end as formula_long,
        case
            when levels.risk_level = 1 then {{ d1_short('clearing.d2_short') }}
            when levels.risk_level = 8 then clearing.unconverted_short
            when levels.risk_level > 0 then clearing.d2_short
        end as formula_short
    from clearing
    cross join levels
),

listed as (
    select
        formulas.*,
        broker.effective_date is not null as is_listed,
        broker.rate_long as broker_long,
        broker.rate_short as broker_short,
        broker.min_rate_long as broker_min_long,
        broker.min_rate_short as broker_min_short,
        broker.knur_rate_long as broker_knur_long,
        broker.knur_rate_short as broker_knur_short,
        {{ flag_var('margin_broker_list_decides') | lower }} and formulas.as_of_date >= broker_list.starts_on
            as does_list_decide
    from formulas
    cross join broker_list
    {{ as_of_join(
        ref('int_margin__rate_history'), 'broker', {'asset_id': 'formulas.asset_id', 'source_id': 'formulas.source_id'},
        'effective_date', 'formulas.as_of_date'
    ) }}
),

-- A level that the broker's list lacks is never more lenient than a higher one that it has.
compared as (
    select
        *,
        bool_or(is_listed) over (partition by as_of_date, asset_id) as is_listed_at_all,
        bool_or(is_listed and broker_long is null) over this_and_higher as is_long_barred,
        bool_or(is_listed and broker_short is null) over this_and_higher as is_short_barred,
        max(broker_long) over this_and_higher as higher_long,
        max(broker_short) over this_and_higher as higher_short,
        max(broker_min_long) over this_and_higher as higher_min_long,
        max(broker_min_short) over this_and_higher as higher_min_short
    from listed
    window this_and_higher as (partition by as_of_date, asset_id order by risk_level desc rows unbounded preceding)
),

sourced as (
    select
        *,
        case
            when asset_id = 'RUB' then 'rouble'
            when risk_level = 0 then 'level_0'
            when is_listed then 'broker'
            when does_list_decide and not is_listed_at_all then 'not_listed'
            when d2_long is null then 'no_rate'
            when is_long_barred or is_short_barred or higher_long > formula_long or higher_short > formula_short
                then 'higher_level'
            else 'clearing'
        end as rate_source
    from compared
),

chosen as (
    select
        *,
        case
            when rate_source = 'rouble' then 0
            when rate_source = 'broker' then broker_long
            when rate_source in ('clearing', 'higher_level') and not is_long_barred
                then greatest(formula_long, higher_long)
        end as level_long,
        case
            when rate_source = 'rouble' then 0
            when rate_source = 'broker' then broker_short
            when rate_source in ('clearing', 'higher_level') and not is_short_barred
                then greatest(formula_short, higher_short)
        end as level_short
    from sourced
),

-- From 2025 KNUR has rows of its own: the broker's KNUR rate, else one derived from the level's.
-- A long rate of 1 lends nothing, and is shown as none.
initial as (
    select
        chosen.*,
        kinds.is_knur,
        nullif(case
            when not kinds.is_knur then chosen.level_long
            when chosen.rate_source = 'broker' and chosen.broker_knur_long is not null then chosen.broker_knur_long
            else {{ knur_long('chosen.level_long') }}
        end, 1) as rate_long,
        case
            when not kinds.is_knur then chosen.level_short
            when chosen.rate_source = 'broker' and chosen.broker_knur_short is not null then chosen.broker_knur_short
            else {{ knur_short('chosen.level_short') }}
        end as rate_short
    from chosen
    cross join (values (false), (true)) as kinds (is_knur)
    where not kinds.is_knur or (chosen.is_open_to_knur and chosen.margin_rules >= 2025)
    {{ computed_once() }}
),

-- 1.3: the minimum rates.
derived as (
    select
        *,
        {{ min_rate_long('rate_long', 'margin_rules') }} as formula_min_long,
        {{ min_rate_short('rate_short', 'margin_rules') }} as formula_min_short
    from initial
    {{ computed_once() }}
),

-- Only the 2014 rules let the broker set minimum rates.
minimum as (
    select
        *,
        case
            when margin_rules > 2014 or rate_long is null or rate_source = 'rouble' then formula_min_long
            when rate_source = 'broker' then coalesce(broker_min_long, formula_min_long)
            else greatest(higher_min_long, formula_min_long)
        end as min_rate_long,
        case
            when margin_rules > 2014 or rate_short is null or rate_source = 'rouble' then formula_min_short
            when rate_source = 'broker' then coalesce(broker_min_short, formula_min_short)
            else greatest(higher_min_short, formula_min_short)
        end as min_rate_short
    from derived
)

select
    as_of_date,
    asset_id,
    risk_level,
    is_knur,
    rate_source,
    rate_long,
    rate_short,
    min_rate_long,
    min_rate_short,
    -- What a position is charged, with a rate or without. A future with none is charged 1.
    {{ applied_long_rate('rate_long') }} as applied_rate_long,
    case when asset_type = 'future' then coalesce(rate_short, 1) else {{ applied_short_rate('rate_short') }} end
        as applied_rate_short,
    case
        when asset_type = 'future' then coalesce(min_rate_long, {{ min_rate_long('1', '2019') }})
        else {{ applied_long_rate('min_rate_long') }}
    end as applied_min_rate_long,
    case
        when asset_type = 'future' then coalesce(min_rate_short, {{ min_rate_short('1', '2019') }})
        else {{ applied_min_short_rate('min_rate_short', 'margin_rules') }}
    end as applied_min_rate_short,
    -- What the broker's own rates should not be below.
    case when is_knur then {{ knur_long('greatest(formula_long, level_long)') }} else formula_long end as formula_long,
    case when is_knur then {{ knur_short('greatest(formula_short, level_short)') }} else formula_short end
        as formula_short,
    formula_min_long,
    formula_min_short
from minimum
