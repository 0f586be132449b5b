{{ replaced_by_date('found_on', indexes=[['found_on']]) }}

with assets as (
    select * from {{ ref('int_margin__assets') }}
    where as_of_date >= {{ redo_from() }}
),

rates as (
    select * from {{ ref('int_margin__rates') }}
    where as_of_date >= {{ redo_from() }} and not is_knur
),

clients as (
    select * from {{ ref('client_risk_categories') }}
    where as_of_date >= {{ redo_from() }}
),

stated_categories as (
    select first_seen_on as found_on, client_id, stated_category as risk_category, 'clients' as input_table
    from {{ ref('int_margin__accounts') }}
    where stated_category is not null
    union all
    select effective_date, client_id, risk_category, 'category_assignments'
    from {{ ref('stg_moex__category_assignments') }}
)

select
    assets.as_of_date as found_on,
    'outside_margin_rules' as check_name,
    'instruments' as input_table,
    {{ row_key(['as_of_date', 'asset_id'], 'assets') }} as row_key,
    'Margin leaves out positions and orders in this ' || assets.asset_type as message
from assets
where {{ is_outside_margin('assets.asset_type') }}

union all

select
    assets.as_of_date,
    'missing_price',
    'prices',
    {{ row_key(['as_of_date', 'asset_id'], 'assets') }},
    'Margin figures that need its value are null: no '
    || case when assets.quoted_price is null then 'last_price or close_price' else 'face_value' end
from assets
where {{ is_security('assets.asset_type') }} and (assets.quoted_price is null or assets.unit_value is null)

union all

select
    assets.as_of_date,
    'missing_fx_rate',
    'fx_rates',
    {{ row_key(['as_of_date', 'asset_id'], 'assets') }},
    'Margin figures that need its value are null: no market rate for '
    || case when assets.fx_rate is null then assets.currency else assets.asset_id end
from assets
where
    (assets.fx_rate is null and not {{ is_outside_margin('assets.asset_type') }})
    or (assets.asset_type = 'currency' and assets.price is null)

union all

select
    assets.as_of_date,
    'missing_accrued_interest',
    'prices',
    {{ row_key(['as_of_date', 'asset_id'], 'assets') }},
    'Margin values this bond at its clean price: no accrued_interest. Load 0 for a bond with no coupon'
from assets
where assets.asset_type = 'bond' and assets.accrued_interest is null and assets.price is not null

union all

-- Published rates are rounded, so the sixth place is the last that is compared.
{% for rate, formula in [
    ('rate_long', 'rates.formula_long'),
    ('rate_short', 'rates.formula_short'),
    ('min_rate_long', min_rate_long('rates.rate_long')),
    ('min_rate_short', min_rate_short('rates.rate_short')),
] %}
    select
        rates.as_of_date,
        'broker_rate_below_formula',
        'broker_rates',
        {{ row_key(['as_of_date', 'asset_id', 'risk_level'], 'rates') }} || ', rate={{ rate }}',
        '{{ rate }} is ' || {{ as_text('round(rates.' ~ rate ~ ', 6)') }}
        || ', and the formulas give ' || {{ as_text('round(' ~ formula ~ ', 6)') }}
    from rates
    where rates.rate_source = 'broker' and round(rates.{{ rate }}, 6) < round({{ formula }}, 6)
    union all
{% endfor %}

select
    rates.as_of_date,
    'zero_rate',
    case when rates.rate_source = 'broker' then 'broker_rates' else 'clearing_rates' end,
    {{ row_key(['as_of_date', 'asset_id', 'risk_level'], 'rates') }},
    'A rate of zero sets no limit, so buying power on that side can be null'
from rates
where rates.asset_id != 'RUB' and (rates.rate_long = 0 or rates.rate_short = 0)

union all

select
    positions.as_of_date,
    'short_without_rate',
    'broker_rates',
    {{ row_key(['as_of_date', 'client_id', 'asset_id'], 'positions') }},
    'The asset may not be sold short, so this short counts at a rate of {{ var("margin_unrated_short_rate") }}'
from {{ ref('int_margin__positions') }} as positions
where positions.rate_short is null and positions.planned_quantity < 0 and positions.as_of_date >= {{ redo_from() }}

union all

select
    clients.as_of_date,
    'risk_level_not_allowed',
    'risk_level_requests',
    {{ row_key(['as_of_date', 'client_id'], 'clients') }},
    'Level ' || {{ as_text('clients.requested_level') }} || ' is not open to ' || clients.risk_category
    || ', or lacks approval, so level ' || {{ as_text('clients.risk_level') }} || ' applies'
from clients
where clients.requested_level != clients.risk_level

union all

select
    stated.found_on,
    'category_not_allowed',
    stated.input_table,
    {{ row_key(['client_id'], 'stated') }} || ', from=' || {{ as_text('stated.found_on') }},
    stated.risk_category || ' is ignored: every legal entity is kour, and nobody else is'
from stated_categories as stated
inner join {{ ref('int_margin__accounts') }} as accounts on stated.client_id = accounts.client_id
where (stated.risk_category = 'kour') != (accounts.client_type = 'legal_entity') and stated.found_on is not null

union all

select
    orders.as_of_date,
    'order_without_snapshot',
    'open_orders',
    {{ row_key(['as_of_date', 'order_id'], 'orders') }},
    'Margin leaves it out: ' || orders.client_id || ' has no balances or obligations on that day'
from {{ ref('int_margin__orders') }} as orders
left join clients on orders.as_of_date = clients.as_of_date and orders.client_id = clients.client_id
where clients.client_id is null and orders.as_of_date >= {{ redo_from() }}

union all

select
    costs.cost_date,
    'cost_unknown',
    case when costs.base_amount is null then 'prices' when costs.rate is null then 'tariffs' else 'trading_days' end,
    {{ row_key(['cost_date', 'tariff_id', 'cost_type'], 'costs') }},
    'The amount is null for ' || {{ as_text('count(*)') }} || ' account(s): ' || min(case
        when costs.base_amount is null then 'a price, face value or market rate is missing'
        when costs.rate is null then 'no tier in effect has this rate'
        else 'the next trading day is not known'
    end)
from {{ ref('margin_costs') }} as costs
where costs.amount is null and costs.cost_date >= {{ redo_from() }}
group by 1, 2, 3, 4
