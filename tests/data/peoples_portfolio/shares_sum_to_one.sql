select period_type, trade_date
from {{ ref('peoples_portfolio_periods') }}
where trade_date >= {{ tested_from('peoples_portfolio_periods') }}
group by period_type, trade_date
having abs(sum(portfolio_share) - 1) > 0.000001 or abs(sum(top10_share) - 1) > 0.000001
