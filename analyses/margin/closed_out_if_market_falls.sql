{{ analysis_of('margin') }}

-- depends_on: {{ ref('int_margin__rates') }}, {{ ref('moex_marts', 'margin_rule_dates') }}

{% set day = latest_day('margin_portfolios', 'as_of_date') %}

-- The margin models are run again for one day, on lower prices. Rates, categories and futures' prices stay.
with int_margin__assets as (
    select
        as_of_date,
        asset_id,
        asset_type,
        index_id,
        lot_size,
        price_date,
        unit_value,
        accrued_interest,
        fx_rate,
        price * case
            when {{ is_equity('asset_type') }} then 1 - {{ parameter('fall', 'numeric', '0.1') }}
            when asset_type = 'bond' then 1 - {{ parameter('bond_fall', 'numeric', '0') }}
            else 1
        end as price
    from {{ ref('int_margin__assets') }}
    where as_of_date = {{ day }}
),

int_margin__planned as (
    select * from {{ ref('int_margin__planned') }} where as_of_date = {{ day }}
),

int_margin__orders as (
    select * from {{ ref('int_margin__orders') }} where as_of_date = {{ day }}
),

int_margin__doubts as (
    select * from {{ ref('int_margin__doubts') }} where as_of_date = {{ day }}
),

client_risk_categories as (
    select * from {{ ref('client_risk_categories') }} where as_of_date = {{ day }}
),

{{ inline_models(
    ['int_margin__order_sums', 'int_margin__positions', 'int_margin__totals', 'margin_portfolios'],
    replaced=[
        'int_margin__assets', 'int_margin__planned', 'int_margin__orders', 'int_margin__doubts',
        'client_risk_categories',
    ]
) }}

-- An account that cannot be valued is listed too: it is not known to be safe. So is every account, with
-- no figures after the fall, if this runs under other margin_rules than the marts were built under.
select
    today.as_of_date,
    today.client_id,
    today.status,
    today.portfolio_value,
    fallen.status as status_after,
    fallen.portfolio_value as portfolio_value_after,
    fallen.minimum_margin as minimum_margin_after,
    fallen.npr2 as npr2_after,
    case when fallen.client_id is null then 'built_under_other_margin_rules' else today.doubts end as doubts
from {{ ref('margin_portfolios') }} as today
left join margin_portfolios as fallen
    on
        today.as_of_date = fallen.as_of_date
        and today.client_id = fallen.client_id
        and today.margin_rules = fallen.margin_rules
where today.as_of_date = {{ day }} and (fallen.status = 'closing' or fallen.status is null)
order by fallen.npr2 asc nulls first, today.client_id asc
