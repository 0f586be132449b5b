{{ replaced_by_date('trade_date', indexes=[['golden_id', 'instrument_id', 'trade_date'], ['trade_date']]) }}

with daily as (
    select
        accounts.golden_id,
        trades.instrument_id,
        trades.trade_date,
        sum(case when trades.side = 'buy' then trades.units else -trades.units end) as net_units
    from {{ ref('int_moex__trades') }} as trades
    inner join {{ ref('int_moex__accounts') }} as accounts on trades.client_id = accounts.client_id
    where
        accounts.client_type = 'individual'
        and accounts.is_resident
        and {{ is_equity('trades.instrument_type') }}
        and trades.trading_mode not in ('repo', 'placement')
        and trades.trade_date >= {{ date_var('peoples_portfolio_start_date') }}
        and trades.trade_date >= {{ redo_from() }}
    group by accounts.golden_id, trades.instrument_id, trades.trade_date
)

select
    daily.golden_id,
    daily.instrument_id,
    daily.trade_date,
    daily.net_units,
    {% call when_resuming() %}coalesce(opening.running_units, 0) +{% endcall %}
    sum(daily.net_units) over (
        partition by daily.golden_id, daily.instrument_id
        order by daily.trade_date
        rows unbounded preceding
    ) as running_units
from daily
{% call when_resuming() %}
{{ as_of_join(
    this, 'opening', {'golden_id': 'daily.golden_id', 'instrument_id': 'daily.instrument_id'},
    'trade_date', redo_from() ~ ' - 1'
) }}
{% endcall %}
