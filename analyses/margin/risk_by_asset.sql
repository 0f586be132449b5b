{{ analysis_of('margin') }}

-- Risk is before longs and shorts of one correlated set offset each other, so its sum can be above
-- the sum of initial margins. A future has a risk and no value.
select
    positions.as_of_date,
    positions.asset_id,
    count(*) as account_count,
    {{ complete_sum('case when positions.planned_quantity > 0 then positions.planned_value else 0 end') }}
        as long_value,
    {{ complete_sum('case when positions.planned_quantity < 0 then positions.planned_value else 0 end') }}
        as short_value,
    {{ complete_sum('positions.initial_risk') }} as initial_risk,
    {{ complete_sum(
        "case when portfolios.status in ('demand', 'closing') then positions.initial_risk"
        ~ ' when portfolios.status is not null then 0 end'
    ) }} as risk_in_demand_or_closing,
    min(positions.price_date) as price_date
from {{ ref('margin_positions') }} as positions
inner join {{ ref('margin_portfolios') }} as portfolios
    on positions.as_of_date = portfolios.as_of_date and positions.client_id = portfolios.client_id
where
    positions.as_of_date = {{ latest_day('margin_portfolios', 'as_of_date') }}
    and positions.asset_id != 'RUB'
    and positions.planned_quantity != 0
group by positions.as_of_date, positions.asset_id
order by 6 desc nulls first, 2 asc
