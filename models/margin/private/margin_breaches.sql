{{ kept_as_view() }}

-- Every episode ends with one row out of breach, so counting those rows numbers the episodes. A spell
-- is a run of snapshots in `closing`, with the snapshot that ends it, and is numbered the same way.
with numbered as (
    select
        *,
        count(case when not is_breach then 1 end) over earlier as episode,
        count(case when status != 'closing' then 1 end) over earlier as spell
    from {{ ref('int_margin__breach_days') }}
    window earlier as (partition by client_id order by as_of_date rows between unbounded preceding and 1 preceding)
),

spells as (
    select
        client_id,
        episode,
        min(case when status = 'closing' then as_of_date end) as closing_from,
        max(case when status = 'closing' then as_of_date end) as last_closing_on,
        max(case when status != 'closing' then as_of_date end) as relieved_on
    from numbered
    group by client_id, episode, spell
    having bool_or(status = 'closing')
),

-- A snapshot ends its day, so a close-out is due on the next trading day.
deadlines as (
    select
        as_of_date,
        is_next_estimated as is_close_by_estimated,
        max(as_of_date) over () as last_snapshot_on,
        next_trade_date as close_by
    from {{ ref('int_margin__nights') }}
),

-- Null if the deadline has passed and the account has no status on that day to judge by.
judged as (
    select
        spells.*,
        deadlines.close_by,
        deadlines.is_close_by_estimated,
        case
            when spells.last_closing_on >= deadlines.close_by then true
            when spells.relieved_on <= deadlines.close_by or deadlines.last_snapshot_on < deadlines.close_by then false
        end as is_overdue
    from spells
    left join deadlines on spells.closing_from = deadlines.as_of_date
),

-- Of several spells, the episode shows the first that was overdue, or else the latest.
ranked as (
    select
        *,
        row_number() over (
            partition by client_id, episode
            order by case when is_overdue then closing_from end asc nulls last, closing_from desc
        ) as preference
    from judged
),

with_latest as (
    select *, max(case when is_breach then as_of_date end) over (partition by client_id, episode) as last_breach_on
    from numbered
),

episodes as (
    select
        client_id,
        episode,
        last_breach_on,
        min(as_of_date) as started_on,
        max(case when not is_breach then as_of_date end) as ended_on,
        max(case when as_of_date = last_breach_on then status end) as last_status,
        max(case when as_of_date = last_breach_on then demand end) as last_demand,
        max(demand) as max_demand
    from with_latest
    group by client_id, episode, last_breach_on
),

-- A doubt on any day may have started the episode, set its deadline or ended it.
doubts as (
    select doubted.client_id, doubted.episode, {{ joined_text('found.check_name') }} as doubts
    from (select * from numbered where doubts is not null) as doubted
    {{ lookup_join(
        ref('int_margin__doubts'), 'found', 'found.as_of_date = doubted.as_of_date and found.client_id = doubted.client_id'
    ) }}
    group by doubted.client_id, doubted.episode
)

select
    episodes.client_id,
    episodes.started_on,
    ranked.closing_from,
    ranked.close_by,
    ranked.is_close_by_estimated,
    case when ranked.closing_from is null then false else ranked.is_overdue end as is_overdue,
    episodes.ended_on,
    episodes.last_breach_on,
    episodes.last_status,
    episodes.last_demand,
    episodes.max_demand,
    doubts.doubts
from episodes
left join doubts on episodes.client_id = doubts.client_id and episodes.episode = doubts.episode
left join ranked
    on episodes.client_id = ranked.client_id and episodes.episode = ranked.episode and ranked.preference = 1
