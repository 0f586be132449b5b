{{ analysis_of('net_volume') }}

{% set client_groups = ['BASE_H', 'BASE_I', 'BASE_R'] %}

-- The counts are of withheld days, so the result must not be published.
with withheld as (
    select
        calendar.trade_date,
        calendar.product,
        {% for name in client_groups %}
            coalesce(sum(counts.client_count) filter (where counts.client_group = '{{ name }}'), 0)
                as {{ name | lower }}_clients,
        {% endfor %}
        coalesce(sum(counts.client_count) filter (where counts.client_group is null), 0) as ungrouped_clients,
        greatest({{ count_var('net_volume_min_clients', at_least=0) }}, 1) as clients_needed
    from {{ ref('net_volume_calendar') }} as calendar
    left join {{ ref('int_net_volume__groups') }} as counts
        on calendar.trade_date = counts.trade_date and calendar.product = counts.product
    where
        not calendar.is_published
        and calendar.trade_date = {{ parameter('trade_date', 'date', 'calendar.trade_date') }}
        and calendar.product = {{ parameter('product', 'text', 'calendar.product') }}
    group by calendar.trade_date, calendar.product
)

select
    *,
    case
        when ungrouped_clients > 0 then 'a group is unknown: trades in the window have no rouble value'
        when base_h_clients + base_i_clients + base_r_clients = 0 then 'nobody who counts traded'
        when least(base_h_clients, base_i_clients, base_r_clients) >= clients_needed
            then 'the marts were built with a higher net_volume_min_clients'
        else 'too few clients in ' || concat_ws(
            ', ',
            {% for name in client_groups %}
                case when {{ name | lower }}_clients < clients_needed then '{{ name }}' end{{ ',' if not loop.last }}
            {% endfor %}
        )
    end as reason
from withheld
order by trade_date desc, product asc
