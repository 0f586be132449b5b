{{ replaced_by_date('trade_date', indexes=[['trade_date']], same_day=['peoples_portfolio_daily']) }}
{{ restated(key=['trade_date'], built='data_days') }}

-- "Определение": the portfolio's whole value (совокупная стоимость).
select
    trade_date,
    {{ complete_sum('value_rub') }} as value_rub,
    cast(count(*) as integer) as instrument_count,
    cast(count(*) - count(value_rub) as integer) as unvalued_count,
    cast(count(case when is_stale then 1 end) as integer) as stale_count
from {{ ref('peoples_portfolio_daily') }}
where trade_date >= {{ redo_from() }}
group by trade_date
