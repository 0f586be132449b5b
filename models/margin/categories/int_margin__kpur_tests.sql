{{ replaced_by_date('as_of_date', indexes=[['golden_id', 'as_of_date'], ['as_of_date']]) }}

-- "Требования к Клиенту для отнесения его к категории КПУР", on each day that a person has a snapshot.
with person_days as (
    select distinct snapshots.as_of_date, accounts.golden_id
    from {{ ref('int_margin__snapshots') }} as snapshots
    inner join {{ ref('int_margin__accounts') }} as accounts on snapshots.client_id = accounts.client_id
    where accounts.client_type = 'individual' and snapshots.as_of_date >= {{ redo_from() }}
),

wealth as (
    select
        person_days.as_of_date,
        person_days.golden_id,
        {{ money(complete_sum('latest.net_assets')) }} as net_assets,
        {{ money(complete_sum('latest.balance_assets')) }} as balance_assets
    from person_days
    inner join {{ ref('int_margin__accounts') }} as accounts on person_days.golden_id = accounts.golden_id
    {{ as_of_join(
        ref('int_margin__snapshots'), 'latest', {'client_id': 'accounts.client_id'},
        'as_of_date', 'person_days.as_of_date'
    ) }}
    where latest.client_id is not null
    group by person_days.as_of_date, person_days.golden_id
),

-- Trades are looked up only where the answer can turn on them.
candidates as (
    select
        wealth.as_of_date,
        wealth.golden_id,
        accounts.client_id,
        accounts.service_started_on,
        thresholds.kpur_trade_days,
        wealth.as_of_date - thresholds.kpur_service_days as window_start
    from wealth
    cross join {{ ref('moex_marts', 'margin_thresholds') }} as thresholds
    inner join {{ ref('int_margin__accounts') }} as accounts on wealth.golden_id = accounts.golden_id
    where
        wealth.balance_assets >= thresholds.kpur_balance_assets
        and (wealth.net_assets is null or wealth.net_assets < thresholds.kpur_net_assets)
),

service as (
    select
        candidates.as_of_date,
        candidates.golden_id,
        bool_or(coalesce(candidates.service_started_on <= candidates.window_start, early.trade_date is not null))
            as has_service
    from candidates
    {{ as_of_join(
        ref('int_margin__trade_days'), 'early', {'client_id': 'candidates.client_id'},
        'trade_date', 'candidates.window_start'
    ) }}
    group by candidates.as_of_date, candidates.golden_id
),

experience as (
    select
        candidates.as_of_date,
        candidates.golden_id,
        least(count(distinct traded.trade_date), max(candidates.kpur_trade_days)) as trade_days
    from candidates
    {{ lookup_enough(
        ref('int_margin__trade_days'), 'traded',
        'traded.client_id = candidates.client_id and traded.is_experience'
        ~ ' and traded.trade_date > candidates.window_start and traded.trade_date <= candidates.as_of_date',
        'candidates.kpur_trade_days'
    ) }}
    group by candidates.as_of_date, candidates.golden_id
),

judged as (
    select
        wealth.*,
        service.has_service,
        cast(case when service.golden_id is not null then coalesce(experience.trade_days, 0) end as integer)
            as trade_days,
        case
            when wealth.net_assets >= thresholds.kpur_net_assets then 'net_assets'
            when service.has_service and coalesce(experience.trade_days, 0) >= thresholds.kpur_trade_days
                then 'experience'
        end as test_met
    from wealth
    cross join {{ ref('moex_marts', 'margin_thresholds') }} as thresholds
    left join service on wealth.as_of_date = service.as_of_date and wealth.golden_id = service.golden_id
    left join experience on wealth.as_of_date = experience.as_of_date and wealth.golden_id = experience.golden_id
)

select
    judged.*,
    coalesce(
        {% call when_resuming() %}opening.net_assets_met_on,{% endcall %}
        min(case when judged.test_met = 'net_assets' then judged.as_of_date end) over to_date
    ) as net_assets_met_on,
    coalesce(
        {% call when_resuming() %}opening.experience_met_on,{% endcall %}
        min(case when judged.test_met = 'experience' then judged.as_of_date end) over to_date
    ) as experience_met_on
from judged
{% call when_resuming() %}
{{ as_of_join(this, 'opening', {'golden_id': 'judged.golden_id'}, 'as_of_date', redo_from() ~ ' - 1') }}
{% endcall %}
window to_date as (partition by judged.golden_id order by judged.as_of_date rows unbounded preceding)
