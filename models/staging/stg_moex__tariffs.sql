{{ kept_as_view() }}

select
    tariff_id,
    effective_date,
    turnover_from,
    commission_rate,
    repo_commission_rate,
    money_interest_rate,
    securities_interest_rate,
    row_version
from {{ input_table('tariffs') }}
