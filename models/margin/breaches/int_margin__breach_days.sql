{{ replaced_by_date('as_of_date', indexes=[['client_id', 'as_of_date'], ['as_of_date']], keys=['client_id']) }}

-- A snapshot with no status neither starts a breach nor ends one.
with snapshots as (
    select as_of_date, client_id, status, demand, doubts, status in ('demand', 'closing') as is_breach
    from {{ ref('margin_portfolios') }}
    where status is not null and as_of_date >= {{ redo_from() }}
    {% call when_resuming() %}
    union all
    select as_of_date, client_id, status, demand, doubts, is_breach
    from (
        select *, row_number() over (partition by client_id order by as_of_date desc) as recency
        from {{ this }}
        where as_of_date < {{ redo_from() }}
    ) as earlier
    where recency = 1 and is_breach
    {% endcall %}
),

-- Most accounts are never in breach, and are not sorted.
watched as (
    select *, lag(is_breach) over (partition by client_id order by as_of_date) as was_breach
    from snapshots
    where client_id in (select breached.client_id from snapshots as breached where breached.is_breach)
)

select as_of_date, client_id, status, demand, doubts, is_breach
from watched
where is_breach or was_breach
