{{ replaced_by_date('found_on', indexes=[['found_on']]) }}

-- Built here so that a build of margin alone refreshes them.
-- depends_on: {{ ref('int_moex__price_warnings') }}, {{ ref('int_moex__day_warnings') }}
-- depends_on: {{ ref('int_moex__action_warnings') }}

with days as (
    select * from {{ ref('int_margin__days') }}
    where as_of_date >= {{ redo_from() }}
),

-- A doubt about a price touches accounts of every level, and one about a risk rate those of one level.
doubts as (
    select
        doubts.*,
        case when doubts.rate_name is not null then clients.risk_level end as risk_level,
        case when doubts.rate_name is not null then clients.risk_category = 'knur' end as is_knur
    from {{ ref('int_margin__doubts') }} as doubts
    inner join {{ ref('client_risk_categories') }} as clients
        on doubts.as_of_date = clients.as_of_date and doubts.client_id = clients.client_id
    where
        doubts.asset_id is not null
        and doubts.as_of_date >= {{ redo_from() }}
        and clients.as_of_date >= {{ redo_from() }}
),

numbered as (
    select
        *,
        row_number() over (
            partition by as_of_date, check_name, asset_id, rate_name, risk_level, is_knur order by client_id
        ) as account_number
    from doubts
),

-- One old price can touch the whole book, so a warning names twenty accounts and counts the rest.
touched as (
    select
        as_of_date,
        check_name,
        asset_id,
        rate_name,
        risk_level,
        is_knur,
        '. Accounts: ' || {{ joined_text('case when account_number <= 20 then client_id end') }} || case
            when count(*) > 20 then ' and ' || {{ as_text('count(*) - 20') }} || ' more; see margin_portfolios.doubts'
            else ''
        end as accounts
    from numbered
    group by as_of_date, check_name, asset_id, rate_name, risk_level, is_knur
),

asset_warnings as (
    select assets.*, coalesce(touched.accounts, '. No account depends on it') as accounts
    from {{ ref('int_margin__asset_doubts') }} as assets
    left join touched
        on
            assets.as_of_date = touched.as_of_date
            and assets.asset_id = touched.asset_id
            and assets.check_name = touched.check_name
    where assets.as_of_date >= {{ redo_from() }}
),

rate_warnings as (
    select rates.*, touched.accounts
    from {{ ref('int_margin__rate_doubts') }} as rates
    left join touched
        on
            rates.as_of_date = touched.as_of_date
            and rates.asset_id = touched.asset_id
            and rates.check_name = touched.check_name
            and rates.rate_name = touched.rate_name
            and rates.risk_level = touched.risk_level
            and rates.is_knur = touched.is_knur
    where rates.as_of_date >= {{ redo_from() }}
),

-- The first snapshot day on which the rules that margin_rules fixes had been replaced.
outdated as (
    select min(days.as_of_date) as as_of_date, min(later.effective_date) as replaced_on
    from {{ ref('int_margin__days') }} as days
    inner join {{ ref('moex_marts', 'margin_rule_dates') }} as later
        on days.as_of_date >= later.effective_date and days.margin_rules < later.margin_rules
)

select
    asset_warnings.as_of_date as found_on,
    asset_warnings.check_name,
    asset_warnings.input_table,
    {{ row_key(['as_of_date', 'asset_id'], 'asset_warnings') }} as row_key,
    asset_warnings.message || asset_warnings.accounts as message
from asset_warnings

union all

select
    as_of_date, 'outside_margin_rules', input_table, {{ row_key(['as_of_date', 'asset_id'], 'asset_warnings') }},
    'Margin leaves out positions and orders in this future' || accounts
from asset_warnings
where check_name = 'futures_left_out'

union all

-- KNUR's rates mostly follow the level's, so they get a warning of their own only when they are in use.
select
    as_of_date, check_name, input_table,
    {{ row_key(['as_of_date', 'asset_id', 'risk_level'], 'rate_warnings') }}
    || ', rate=' || case when is_knur then 'knur_' else '' end || rate_name,
    message || coalesce(accounts, '. No account holds it on that side and level')
from rate_warnings
where
    check_name != 'short_without_rate'
    and (accounts is not null or (check_name != 'future_without_rate' and not is_knur))

union all

select
    doubts.as_of_date, doubts.check_name, rates.input_table,
    {{ row_key(['as_of_date', 'client_id', 'asset_id'], 'doubts') }}, rates.message
from doubts
inner join rate_warnings as rates
    on
        doubts.as_of_date = rates.as_of_date
        and doubts.asset_id = rates.asset_id
        and doubts.check_name = rates.check_name
        and doubts.risk_level = rates.risk_level
        and doubts.is_knur = rates.is_knur
where doubts.check_name = 'short_without_rate'

union all

select
    snapshots.as_of_date, snapshots.check_name, snapshots.input_table,
    {{ row_key(['as_of_date', 'client_id'], 'snapshots') }}, snapshots.message
from {{ ref('int_margin__snapshot_doubts') }} as snapshots
where snapshots.as_of_date >= {{ redo_from() }}

union all

select
    days.as_of_date, 'snapshot_missing', 'balances',
    {{ row_key(['as_of_date'], 'days') }} || ', client_id=' || previous.client_id,
    'It had a debt or futures on ' || {{ as_text('days.previous_date') }}
    || ', and has no snapshot, so no status, on this day'
from days
{{ lookup_join(ref('int_margin__holdings'), 'previous', 'previous.as_of_date = days.previous_date') }}
left join {{ ref('int_margin__holdings') }} as today
    on
        days.as_of_date = today.as_of_date
        and previous.client_id = today.client_id
        and today.as_of_date >= {{ redo_from() }}
where (previous.has_planned_debt or previous.risky_balance_count > 0) and today.client_id is null

union all

select
    days.as_of_date, 'snapshot_day_without_prices', 'prices', {{ row_key(['as_of_date'], 'days') }},
    'There are no prices for ' || {{ as_text('days.prices_missing_on') }}
    || ', so margin_portfolios values every account that has securities or futures at older ones'
from days
where
    days.prices_missing_on is not null
    and days.as_of_date in (
        select assets.as_of_date from {{ ref('int_margin__assets') }} as assets
        where assets.quoted_price is not null and assets.as_of_date >= {{ redo_from() }}
    )

union all

select
    orders.as_of_date, 'order_without_snapshot', 'open_orders', {{ row_key(['as_of_date', 'order_id'], 'orders') }},
    'Margin leaves it out: ' || orders.client_id || ' has no balances or obligations on that day'
from {{ ref('int_margin__orders') }} as orders
left join {{ ref('int_margin__holdings') }} as today
    on
        orders.as_of_date = today.as_of_date
        and orders.client_id = today.client_id
        and today.as_of_date >= {{ redo_from() }}
where today.client_id is null and orders.as_of_date >= {{ redo_from() }}

union all

select
    as_of_date, 'margin_rules_replaced', 'balances', 'margin_rules={{ margin_rules() }}',
    'These rules were replaced on ' || {{ as_text('replaced_on') }} || ', yet every margin figure from '
    || {{ as_text('as_of_date') }} || ' on follows them. Set margin_rules to by_date'
from outdated
where as_of_date >= {{ redo_from() }}
