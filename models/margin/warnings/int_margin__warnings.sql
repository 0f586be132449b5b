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
    orders.as_of_date,
    'order_without_snapshot',
    'open_orders',
    {{ row_key(['as_of_date', 'order_id'], 'orders') }},
    'Margin leaves it out: ' || orders.client_id || ' has no balances or obligations on that day'
from {{ ref('int_margin__orders') }} as orders
left join clients on orders.as_of_date = clients.as_of_date and orders.client_id = clients.client_id
where clients.client_id is null and orders.as_of_date >= {{ redo_from() }}

union all

select found_on, check_name, input_table, row_key, message
from {{ ref('int_margin__category_warnings') }}
where found_on >= {{ redo_from() }}

union all

select found_on, check_name, input_table, row_key, message
from {{ ref('int_margin__cost_warnings') }}
where found_on >= {{ redo_from() }}
