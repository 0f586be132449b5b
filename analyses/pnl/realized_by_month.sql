{{ analysis_of('pnl') }}

-- Summed from the matches, which are not rounded, and for each currency apart.
select
    cast(date_trunc('month', closed_on) as date) as month_start,
    currency,
    count(*) as match_count,
    {{ money(complete_sum('case when realized_pnl < 0 then 0 else realized_pnl end')) }} as gains,
    {{ money(complete_sum('case when realized_pnl > 0 then 0 else realized_pnl end')) }} as losses,
    {{ money(complete_sum('realized_pnl')) }} as realized_pnl
from {{ ref('fifo_matches') }}
where client_id = {{ parameter('client_id', 'text') }}
group by 1, 2
order by 1, 2
