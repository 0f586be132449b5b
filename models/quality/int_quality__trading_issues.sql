{{ replaced_by_date(
    'found_on', keys=['instrument_id'], same_day=['stg_moex__trades', 'stg_moex__orders', 'stg_moex__order_counts']
) }}
-- Not keyed by account: two accounts' rows may share a key.
{% set keys = ['instrument_id'] %}

{% call errors_in('trades', keys, with_repeats=false) %}
    select
        input.*,
        {{ check_unknown_client() }},
        {{ check_unknown_instrument() }},
        case
            when boards.trading_mode is null
                then 'board_id ' || input.board_id || ' is not in boards or the built-in list'
        end as unknown_board,
        {{ check_non_trading_day() }},
        case
            when input.quantity <= 0 then 'quantity is ' || input.quantity || ', and must be above zero'
        end as non_positive_quantity,
        case
            when input.price <= 0 and not {{ may_cost_nothing('instruments.instrument_type') }}
                then 'price is ' || input.price || ', and must be above zero'
        end as non_positive_price,
        {{ check_unknown_currency() }}
    from {{ ref('stg_moex__trades') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
    left join {{ ref('int_moex__instruments') }} as instruments on input.instrument_id = instruments.instrument_id
    left join {{ ref('int_moex__boards') }} as boards on input.board_id = boards.board_id
    left join {{ ref('int_moex__dates') }} as dates on input.trade_date = dates.calendar_date
    where not input.is_cancelled
{% endcall %}

union all

{% call errors_in('orders', keys) %}
    select
        input.*,
        {{ check_unknown_client() }},
        {{ check_unknown_instrument() }},
        case
            when boards.trading_mode is null
                then 'board_id ' || input.board_id || ' is not in boards or the built-in list'
        end as unknown_board,
        {{ check_non_trading_day() }},
        case
            when input.quantity <= 0 then 'quantity is ' || input.quantity || ', and must be above zero'
        end as non_positive_quantity
    from {{ ref('stg_moex__orders') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
    left join {{ ref('int_moex__instruments') }} as instruments on input.instrument_id = instruments.instrument_id
    left join {{ ref('int_moex__boards') }} as boards on input.board_id = boards.board_id
    left join {{ ref('int_moex__dates') }} as dates on input.trade_date = dates.calendar_date
{% endcall %}

union all

{% call errors_in('order_counts', keys) %}
    select
        input.*,
        {{ check_unknown_client() }},
        {{ check_unknown_instrument() }},
        {{ check_non_trading_day() }},
        case
            when input.order_count < 0 then 'order_count is ' || input.order_count || ', and must be zero or more'
        end as negative_order_count
    from {{ ref('stg_moex__order_counts') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
    left join {{ ref('int_moex__instruments') }} as instruments on input.instrument_id = instruments.instrument_id
    left join {{ ref('int_moex__dates') }} as dates on input.trade_date = dates.calendar_date
{% endcall %}
