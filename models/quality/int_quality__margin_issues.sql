{{ replaced_by_date('found_on', same_day=['stg_moex__balances', 'stg_moex__obligations', 'stg_moex__open_orders']) }}
{% set is_paid_for = 'not ' ~ may_cost_nothing('input.instrument_type') %}

with levels as (
    select distinct risk_level from {{ ref('margin_risk_levels') }}
),

listed as (
    select {{ joined_text(as_text('risk_level')) }} as risk_levels from levels
)

{% call errors_in('balances') %}
    select input.*, {{ must_be('blocked_quantity', 'zero or more') }} as negative_blocked_quantity
    from {{ with_known('balances', ['client', 'asset', 'base_currency']) }} as input
{% endcall %}

union all

{% call errors_in('obligations') %}
    select input.*, {{ must_be('quantity', 'above zero') }} as non_positive_quantity
    from {{ with_known('obligations', ['client', 'asset', 'base_currency']) }} as input
{% endcall %}

union all

{% call errors_in('third_party_movements') %}
    select * from {{ with_known('third_party_movements', ['client', 'asset', 'base_currency']) }} as input
{% endcall %}

union all

{% call errors_in('open_orders') %}
    select
        input.*,
        {{ must_be('quantity', 'above zero') }} as non_positive_quantity,
        {{ must_be('price', 'above zero', only_if=is_paid_for) }} as non_positive_price,
        {{ must_be('current_price_at_order', 'zero or more', only_if=is_paid_for) }} as negative_price__current,
        {{ must_be('last_price_at_order', 'zero or more', only_if=is_paid_for) }} as negative_price__last
    from {{ with_known('open_orders', ['client', 'instrument', 'base_currency']) }} as input
{% endcall %}

union all

{% call errors_in('risk_level_requests') %}
    select
        input.*,
        case
            when levels.risk_level is null
                then 'risk_level is ' || input.risk_level || ', and must be one of ' || listed.risk_levels
        end as unknown_risk_level
    from {{ with_known('risk_level_requests', ['client']) }} as input
    left join levels on input.risk_level = levels.risk_level
    cross join listed
{% endcall %}

union all

{% call errors_in('category_assignments') %}
    select * from {{ with_known('category_assignments', ['client']) }} as input
{% endcall %}

union all

{% call errors_in('tariff_assignments') %}
    select * from {{ with_known('tariff_assignments', ['client']) }} as input
{% endcall %}

union all

{% call errors_in('clearing_rates') %}
    select
        input.*,
        {{ must_be('rate_down', 'a fraction from 0 to 1') }} as rate_out_of_range__rate_down,
        {{ must_be('rate_up', 'zero or more') }} as rate_out_of_range__rate_up,
        {{ must_be('horizon_days', 'above zero') }} as non_positive_horizon_days,
        {{ must_be('coefficient', 'above zero') }} as non_positive_coefficient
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
        {{ must_be('rate_long', 'a fraction from 0 to 1') }} as rate_out_of_range__rate_long,
        {{ must_be('rate_short', 'zero or more') }} as rate_out_of_range__rate_short,
        case
            when input.min_rate_long not between 0 and coalesce(input.rate_long, 1)
                then 'min_rate_long is ' || input.min_rate_long || ', and must be from 0 to rate_long'
        end as rate_out_of_range__min_rate_long,
        case
            when input.min_rate_short not between 0 and input.rate_short
                then 'min_rate_short is ' || input.min_rate_short || ', and must be from 0 to rate_short'
        end as rate_out_of_range__min_rate_short,
        {{ must_be('knur_rate_long', 'a fraction from 0 to 1') }} as rate_out_of_range__knur_rate_long,
        {{ must_be('knur_rate_short', 'zero or more') }} as rate_out_of_range__knur_rate_short,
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
    select input.*, {{ must_be('correlation', 'a fraction from -1 to 1') }} as rate_out_of_range
    from {{ ref('stg_moex__correlations') }} as input
{% endcall %}

union all

{% call errors_in('tariffs') %}
    select
        input.*,
        {{ must_be('turnover_from', 'zero or more') }} as negative_turnover,
        {{ must_be('commission_rate', 'a fraction from 0 to 1') }} as rate_out_of_range__commission_rate,
        {{ must_be('repo_commission_rate', 'a fraction from 0 to 1') }} as rate_out_of_range__repo_commission_rate,
        {{ must_be('money_interest_rate', 'a fraction from 0 to 1') }} as rate_out_of_range__money_interest_rate,
        {{ must_be('securities_interest_rate', 'a fraction from 0 to 1') }}
            as rate_out_of_range__securities_interest_rate
    from {{ ref('stg_moex__tariffs') }} as input
{% endcall %}
