{#- Checks that several inputs share, as columns for errors_in. Each reads the joins that it names. -#}

{% macro check_unknown_client() -%}
    case
        when strangers.client_id is not null then 'client_id ' || input.client_id || ' is not in clients'
    end as unknown_client
{%- endmacro %}


{% macro check_unknown_instrument() -%}
    case
        when instruments.instrument_id is null
            then 'instrument_id ' || input.instrument_id || ' is not in instruments'
    end as unknown_instrument
{%- endmacro %}


{% macro check_non_trading_day() -%}
    case
        when coalesce(dates.day_kind, 'closed') = 'closed'
            then 'trade_date ' || input.trade_date || ' is not in trading_days'
    end as non_trading_day
{%- endmacro %}


{% macro check_unknown_asset() -%}
    case
        when instruments.instrument_id is null and not {{ is_currency('input.asset_id') }}
            then 'asset_id ' || input.asset_id || ' is neither in instruments nor a currency code'
    end as unknown_instrument
{%- endmacro %}


{% macro check_unknown_base_currency() -%}
    case
        when instruments.instrument_type = 'fx_pair' and {{ is_currency('instruments.underlying_id') }} is not true
            then 'the pair ' || instruments.instrument_id || ' needs the code of its base currency as underlying_id'
    end as unknown_base_currency
{%- endmacro %}


{% macro check_unknown_currency() -%}
    case
        when input.currency != instruments.currency and not {{ is_currency('input.currency') }}
            then 'currency ' || input.currency || ' is not a currency code'
    end as unknown_currency
{%- endmacro %}
