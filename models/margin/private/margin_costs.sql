{{ kept_as_view('cost_date', keys=['client_id'], same_day=['int_margin__turnover', 'int_margin__loans']) }}

-- "Расходы Клиента при совершении маржинальных сделок".
with charges as (
    select
        trade_date as cost_date,
        client_id,
        tariff_id,
        doubts,
        'commission' as cost_type,
        turnover as base_amount,
        commission_rate as rate,
        cast(null as integer) as calendar_days
    from {{ ref('int_margin__turnover') }}
    union all
    select
        as_of_date, client_id, tariff_id, doubts,
        'repo_commission', {{ exact('money_value + securities_value') }}, repo_commission_rate, cast(null as integer)
    from {{ ref('int_margin__loans') }}
    union all
    select
        as_of_date, client_id, tariff_id, doubts,
        'money_interest', money_value, money_interest_rate, calendar_days
    from {{ ref('int_margin__loans') }}
    union all
    select
        as_of_date, client_id, tariff_id, doubts,
        'securities_interest', securities_value, securities_interest_rate, calendar_days
    from {{ ref('int_margin__loans') }}
),

priced as (
    select
        charges.*,
        case
            when charges.cost_type in ('commission', 'repo_commission') then charges.base_amount * charges.rate
            else {{ carry_interest(
                'charges.base_amount', 'charges.rate', 'charges.calendar_days', 'thresholds.interest_year_days'
            ) }}
        end as amount
    from charges
    cross join {{ ref('moex_marts', 'margin_thresholds') }} as thresholds
    where charges.base_amount is null or charges.base_amount > 0
)

select
    cost_date,
    client_id,
    cost_type,
    tariff_id,
    {{ money('base_amount') }} as base_amount,
    rate,
    calendar_days,
    {{ money('amount') }} as amount,
    doubts
from priced
