{{ recomputed_whole() }}

select
    'unknown_client_group' as check_name,
    'fx_rates' as input_table,
    {{ row_key(['trade_date', 'product'], 'client_groups') }} as row_key,
    'The day is withheld: ' || {{ as_text('client_groups.client_count') }}
    || ' client(s) have trades in the window with no rouble value, so their group is unknown' as message
from {{ ref('int_net_volume__groups') }} as client_groups
where client_groups.client_group is null

union all

select
    case when days.cbr_rate is null then 'missing_fx_rate' else 'missing_price_unit_value' end,
    case when days.cbr_rate is null then 'fx_rates' else 'prices' end,
    {{ row_key(['instrument_id'], 'days') }},
    'Net volume has no rouble value for trades from ' || {{ as_text('min(days.trade_date)') }}
    || ' to ' || {{ as_text('max(days.trade_date)') }} || ': no '
    || min(case when days.cbr_rate is null then 'cbr rate for ' || days.currency else 'point_value or face_value' end)
from {{ ref('int_moex__instrument_days') }} as days
where
    days.price_unit_rub is null
    and (
        {{ is_equity('days.instrument_type') }}
        or days.instrument_id in (
            select members.instrument_id from {{ ref('int_net_volume__instruments') }} as members
        )
    )
group by 1, 2, 3

union all

-- Without orders nobody is BASE_H, and every day is withheld with no other sign of why.
select
    'no_orders',
    'orders',
    '',
    'Net volume needs orders or order_counts to find BASE_H, and there are none'
from {{ ref('int_net_volume__groups') }}
having
    count(*) > 0
    and not exists (
        select 1 from {{ ref('int_moex__input_days') }} as input_days
        where input_days.input_model in ('stg_moex__orders', 'stg_moex__order_counts')
    )
