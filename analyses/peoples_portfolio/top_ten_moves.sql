{{ analysis_of('peoples_portfolio') }}

with periods as (
    select *, dense_rank() over (order by trade_date desc) as recency
    from {{ ref('peoples_portfolio_periods') }}
    where
        period_type = {{ parameter('period_type', 'text', "'month'") }}
        and trade_date <= {{ parameter('trade_date', 'date', 'trade_date') }}
),

compared as (
    select
        instrument_id,
        {% for prefix, recency in [('', 1), ('previous_', 2)] %}
            (select max(ends.trade_date) from periods as ends where ends.recency = {{ recency }}) as {{ prefix }}date,
            max(value_rank) filter (where recency = {{ recency }}) as {{ prefix }}rank,
            max(top10_share) filter (where recency = {{ recency }}) as {{ prefix }}top10_share,
        {% endfor %}
        bool_or(value_rank is null) as is_unranked
    from periods
    where recency <= 2
    group by instrument_id
)

select
    date as trade_date,
    previous_date,
    instrument_id,
    rank as value_rank,
    previous_rank,
    top10_share,
    previous_top10_share,
    case
        when is_unranked then 'unknown'
        when coalesce(previous_rank, 11) > 10 then 'entered'
        when coalesce(rank, 11) > 10 then 'left'
        when rank < previous_rank then 'up'
        when rank > previous_rank then 'down'
        else 'same'
    end as move
from compared
where least(rank, previous_rank) <= 10 or is_unranked
order by rank asc nulls last, instrument_id asc
