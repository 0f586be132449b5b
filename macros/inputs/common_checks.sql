{#- Checks that several inputs share, for the body of errors_in. -#}

{#- The message for a number of `input` that is out of its range, or null. -#}
{% macro must_be(column, range, only_if='true') -%}
    {%- set condition = {
        'above zero': '> 0',
        'zero or more': '>= 0',
        'a fraction from 0 to 1': 'between 0 and 1',
        'a fraction from -1 to 1': 'between -1 and 1',
    }[range] -%}
    case
        when not (input.{{ column }} {{ condition }}) and {{ only_if }}
            then '{{ column }} is ' || input.{{ column }} || ', and must be {{ range }}'
    end
{%- endmacro %}


{#- An input's rows, with a check of each of the things in `known` that they name. With an instrument or an
    asset they also get its instrument_type, and may have their currency or base_currency checked. -#}
{% macro with_known(name, known) -%}
    (
        select
            {%- if 'client' in known %}
            case
                when strangers.client_id is not null then 'client_id ' || input.client_id || ' is not in clients'
            end as unknown_client,
            {%- endif %}
            {%- if 'instrument' in known %}
            instruments.instrument_type,
            case
                when instruments.instrument_id is null then 'instrument_id ' || input.instrument_id || ' is not in instruments'
            end as unknown_instrument,
            {%- endif %}
            {%- if 'asset' in known %}
            instruments.instrument_type,
            case
                when instruments.instrument_id is null and not {{ is_currency('input.asset_id') }}
                    then 'asset_id ' || input.asset_id || ' is neither in instruments nor a currency code'
            end as unknown_instrument,
            {%- endif %}
            {%- if 'currency' in known %}
            case
                when input.currency != instruments.currency and not {{ is_currency('input.currency') }}
                    then 'currency ' || input.currency || ' is not a currency code'
            end as unknown_currency,
            {%- endif %}
            {%- if 'base_currency' in known %}
            case
                when instruments.instrument_type = 'fx_pair' and {{ is_currency('instruments.underlying_id') }} is not true
                    then 'the pair ' || instruments.instrument_id || ' needs the code of its base currency as underlying_id'
            end as unknown_base_currency,
            {%- endif %}
            {%- if 'board' in known %}
            case
                when boards.trading_mode is null then 'board_id ' || input.board_id || ' is not in boards or the built-in list'
            end as unknown_board,
            {%- endif %}
            {%- if 'day' in known %}
            case
                when coalesce(dates.day_kind, 'closed') = 'closed'
                    then 'trade_date ' || input.trade_date || ' is not in trading_days'
            end as non_trading_day,
            {%- endif %}
            input.*
        from {{ ref('stg_moex__' ~ name) }} as input
        {%- if 'client' in known %}
        left join {{ ref('int_moex__unknown_clients') }} as strangers on input.client_id = strangers.client_id
        {%- endif %}
        {%- for kind in ['instrument', 'asset'] if kind in known %}
        left join {{ ref('int_moex__instruments') }} as instruments on input.{{ kind }}_id = instruments.instrument_id
        {%- endfor %}
        {%- if 'board' in known %}
        left join {{ ref('int_moex__boards') }} as boards on input.board_id = boards.board_id
        {%- endif %}
        {%- if 'day' in known %}
        left join {{ ref('int_moex__dates') }} as dates on input.trade_date = dates.calendar_date
        {%- endif %}
    )
{%- endmacro %}
