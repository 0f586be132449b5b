{{ recomputed_whole() }}

-- A build of this family alone refreshes the shared warnings too.
-- depends_on: {{ ref('int_moex__action_warnings') }}
-- depends_on: {{ ref('int_moex__day_warnings') }}
-- depends_on: {{ ref('int_moex__price_warnings') }}

select
    case when daily.price_date is null then 'missing_price' else 'missing_fx_rate' end as check_name,
    case when daily.price_date is null then 'prices' else 'fx_rates' end as input_table,
    {{ row_key(['instrument_id'], 'daily') }} as row_key,
    'The portfolio has no value for it from ' || {{ as_text('min(daily.trade_date)') }}
    || ' to ' || {{ as_text('max(daily.trade_date)') }} || ': no '
    || min(case when daily.price_date is null then 'close_price' else 'cbr rate for ' || daily.currency end)
        as message
from {{ ref('peoples_portfolio_daily') }} as daily
where daily.value_rub is null
group by 1, 2, 3

union all

select
    'stale_close',
    'prices',
    {{ row_key(['instrument_id'], 'daily') }},
    'The portfolio carries it at a close as old as ' || {{ as_text('min(daily.price_date)') }}
    || ' on days from ' || {{ as_text('min(daily.trade_date)') }} || ' to ' || {{ as_text('max(daily.trade_date)') }}
    || '. Load its prices, or the corporate action that ended it'
from {{ ref('peoples_portfolio_daily') }} as daily
where {{ is_stale('daily.price_date', 'daily.trade_date') }}
group by daily.instrument_id

union all

select
    'stale_portfolio_rate',
    'fx_rates',
    {{ row_key(['instrument_id'], 'daily') }},
    'The portfolio values it at a cbr rate as old as ' || {{ as_text('min(daily.fx_rate_date)') }}
    || ' on days from ' || {{ as_text('min(daily.trade_date)') }} || ' to ' || {{ as_text('max(daily.trade_date)') }}
from {{ ref('peoples_portfolio_daily') }} as daily
where {{ is_stale('daily.fx_rate_date', 'daily.trade_date') }}
group by daily.instrument_id

union all

select
    'calendar_ends_early',
    'trading_days',
    '',
    'The portfolio stops at ' || {{ as_text('max(calendar.trade_date)') }}
    || ', the last of trading_days, though there are prices up to ' || {{ as_text('last_day.last_data_day') }}
from {{ ref('int_moex__calendar') }} as calendar
cross join {{ ref('int_moex__last_data_day') }} as last_day
group by last_day.last_data_day
having max(calendar.trade_date) < last_day.last_data_day
