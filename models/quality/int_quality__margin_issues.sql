{{ replaced_by_date('found_on', same_day=['stg_moex__balances', 'stg_moex__obligations', 'stg_moex__open_orders']) }}
with levels as (
    select distinct risk_level from {{ ref('margin_risk_levels') }}
),

listed as (
    select {{ joined_text(as_text('risk_level')) }} as risk_levels from levels
)

{% call errors_in('balances') %}
    select
        input.*,
        {{ check_unknown_client() }},
        {{ check_unknown_asset() }},
        {{ check_unknown_base_currency() }},
        case
            when input.blocked_quantity < 0
                then 'blocked_quantity is ' || input.blocked_quantity || ', and must be zero or more'
        end as negative_blocked_quantity
    from {{ ref('stg_moex__balances') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
    left join {{ ref('int_moex__instruments') }} as instruments on input.asset_id = instruments.instrument_id
{% endcall %}

union all

{% call errors_in('obligations') %}
    select
        input.*,
        {{ check_unknown_client() }},
        {{ check_unknown_asset() }},
        {{ check_unknown_base_currency() }},
        case
            when input.quantity <= 0 then 'quantity is ' || input.quantity || ', and must be above zero'
        end as non_positive_quantity
    from {{ ref('stg_moex__obligations') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
    left join {{ ref('int_moex__instruments') }} as instruments on input.asset_id = instruments.instrument_id
{% endcall %}

union all

{% call errors_in('third_party_movements') %}
    select
        input.*,
        {{ check_unknown_client() }},
        {{ check_unknown_asset() }},
        {{ check_unknown_base_currency() }}
    from {{ ref('stg_moex__third_party_movements') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
    left join {{ ref('int_moex__instruments') }} as instruments on input.asset_id = instruments.instrument_id
{% endcall %}

union all

{% call errors_in('open_orders') %}
    select
        input.*,
        {{ check_unknown_client() }},
        {{ check_unknown_instrument() }},
        {{ check_unknown_base_currency() }},
        case
            when input.quantity <= 0 then 'quantity is ' || input.quantity || ', and must be above zero'
        end as non_positive_quantity,
        case
            when input.price <= 0 and not {{ may_cost_nothing('instruments.instrument_type') }}
                then 'price is ' || input.price || ', and must be above zero'
        end as non_positive_price,
        case
            when input.current_price_at_order < 0 and not {{ may_cost_nothing('instruments.instrument_type') }}
                then 'current_price_at_order is ' || input.current_price_at_order || ', and must be above zero'
        end as negative_price__current,
        case
            when input.last_price_at_order < 0 and not {{ may_cost_nothing('instruments.instrument_type') }}
                then 'last_price_at_order is ' || input.last_price_at_order || ', and must be above zero'
        end as negative_price__last
    from {{ ref('stg_moex__open_orders') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
    left join {{ ref('int_moex__instruments') }} as instruments on input.instrument_id = instruments.instrument_id
{% endcall %}

union all

{% call errors_in('risk_level_requests') %}
    select
        input.*,
        {{ check_unknown_client() }},
        case
            when levels.risk_level is null
                then 'risk_level is ' || input.risk_level || ', and must be one of ' || listed.risk_levels
        end as unknown_risk_level
    from {{ ref('stg_moex__risk_level_requests') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
    left join levels on input.risk_level = levels.risk_level
    cross join listed
{% endcall %}

union all

{% call errors_in('category_assignments') %}
    select
        input.*,
        {{ check_unknown_client() }}
    from {{ ref('stg_moex__category_assignments') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
{% endcall %}

union all

{% call errors_in('tariff_assignments') %}
    select
        input.*,
        {{ check_unknown_client() }}
    from {{ ref('stg_moex__tariff_assignments') }} as input
    left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
{% endcall %}

union all

{% call errors_in('clearing_rates') %}
    select
        input.*,
        case
            when input.rate_down not between 0 and 1
                then 'rate_down is ' || input.rate_down || ', and must be a fraction from 0 to 1'
        end as rate_out_of_range__rate_down,
        case
            when input.rate_up < 0 then 'rate_up is ' || input.rate_up || ', and must be zero or more'
        end as rate_out_of_range__rate_up,
        case
            when input.horizon_days <= 0 then 'horizon_days is ' || input.horizon_days || ', and must be above zero'
        end as non_positive_horizon_days,
        case
            when input.coefficient <= 0 then 'coefficient is ' || input.coefficient || ', and must be above zero'
        end as non_positive_coefficient
    from {{ ref('stg_moex__clearing_rates') }} as input
{% endcall %}

union all

{% call errors_in('broker_rates') %}
    select
        input.*,
        case
            when levels.risk_level is null
                then 'risk_level is ' || input.risk_level || ', and must be one of ' || listed.risk_levels
        end as unknown_risk_level,
        case
            when input.rate_long not between 0 and 1
                then 'rate_long is ' || input.rate_long || ', and must be a fraction from 0 to 1'
        end as rate_out_of_range__rate_long,
        case
            when input.rate_short < 0 then 'rate_short is ' || input.rate_short || ', and must be zero or more'
        end as rate_out_of_range__rate_short,
        case
            when input.min_rate_long not between 0 and coalesce(input.rate_long, 1)
                then 'min_rate_long is ' || input.min_rate_long || ', and must be from 0 to rate_long'
        end as rate_out_of_range__min_rate_long,
        case
            when input.min_rate_short not between 0 and input.rate_short
                then 'min_rate_short is ' || input.min_rate_short || ', and must be from 0 to rate_short'
        end as rate_out_of_range__min_rate_short,
        case
            when input.knur_rate_long not between 0 and 1
                then 'knur_rate_long is ' || input.knur_rate_long || ', and must be a fraction from 0 to 1'
        end as rate_out_of_range__knur_rate_long,
        case
            when input.knur_rate_short < 0
                then 'knur_rate_short is ' || input.knur_rate_short || ', and must be zero or more'
        end as rate_out_of_range__knur_rate_short,
        case
            when (input.knur_rate_long is not null and level_one.knur_rate_long is null)
                or (input.knur_rate_short is not null and level_one.knur_rate_short is null)
                then 'knur rates are read from the row of level 1, and are missing there'
        end as knur_rate_off_level
    from {{ ref('stg_moex__broker_rates') }} as input
    left join levels on input.risk_level = levels.risk_level
    cross join listed
    left join {{ ref('stg_moex__broker_rates') }} as level_one
        on
            input.effective_date = level_one.effective_date
            and input.asset_id = level_one.asset_id
            and level_one.risk_level = 1
{% endcall %}

union all

{% call errors_in('correlations') %}
    select
        input.*,
        case
            when input.correlation not between -1 and 1
                then 'correlation is ' || input.correlation || ', and must be a fraction from -1 to 1'
        end as rate_out_of_range
    from {{ ref('stg_moex__correlations') }} as input
{% endcall %}

union all

{% call errors_in('tariffs') %}
    select
        input.*,
        case
            when input.turnover_from < 0
                then 'turnover_from is ' || input.turnover_from || ', and must be zero or more'
        end as negative_turnover,
        case
            when input.commission_rate not between 0 and 1
                then 'commission_rate is ' || input.commission_rate || ', and must be a fraction from 0 to 1'
        end as rate_out_of_range__commission_rate,
        case
            when input.repo_commission_rate not between 0 and 1
                then 'repo_commission_rate is ' || input.repo_commission_rate || ', and must be a fraction from 0 to 1'
        end as rate_out_of_range__repo_commission_rate,
        case
            when input.money_interest_rate not between 0 and 1
                then 'money_interest_rate is ' || input.money_interest_rate || ', and must be a fraction from 0 to 1'
        end as rate_out_of_range__money_interest_rate,
        case
            when input.securities_interest_rate not between 0 and 1
                then
                    'securities_interest_rate is ' || input.securities_interest_rate
                    || ', and must be a fraction from 0 to 1'
        end as rate_out_of_range__securities_interest_rate
    from {{ ref('stg_moex__tariffs') }} as input
{% endcall %}
