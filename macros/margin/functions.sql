{#- The formulas as SQL functions beside the marts, for psql and BI tools. PostgreSQL only.
    Every build replaces them in place, so they follow the variables, and views on them survive. -#}

{% macro create_margin_functions() %}
    {% if execute and target.type == 'postgres' %}
        {% set rates = ['rate_long', 'rate_short'] %}
        {% set margins = ['portfolio_value', 'minimum_margin', 'initial_margin'] %}
        {% set buys = ['quantity', 'price', 'buy_quantity', 'buy_value', 'low_price', 'rate_long'] %}
        {% set sales = ['quantity', 'price', 'sell_quantity', 'sell_value', 'high_price', 'rate_short'] %}
        {% for name, formula, arguments in [
            ('d2_long', d2_long, ['rate_down', 'horizon_days']),
            ('d2_short', d2_short, ['rate_up', 'horizon_days']),
            ('d1_long', d1_long, ['rate_long']),
            ('d1_short', d1_short, ['rate_short']),
            ('knur_long', knur_long, ['rate_long']),
            ('knur_short', knur_short, ['rate_short']),
            ('min_rate_long', min_rate_long, ['rate_long']),
            ('min_rate_short', min_rate_short, ['rate_short']),
            ('planned_quantity', planned_quantity, ['balance', 'receivable', 'payable', 'broker_fee', 'third_party']),
            ('price_in_roubles', price_in_roubles, ['quoted_price', 'unit_value', 'accrued_interest', 'fx_rate']),
            ('counted_value', counted_value, ['quantity', 'price', 'rate_long']),
            ('long_risk', long_risk, ['counted_value', 'rate_long']),
            ('short_risk', short_risk, ['counted_value', 'rate_short']),
            ('adjusted_long_risk', adjusted_long_risk, buys),
            ('adjusted_short_risk', adjusted_short_risk, sales),
            ('demand', margin_demand, ['portfolio_value', 'initial_margin']),
            ('sufficiency_level', sufficiency_level, margins),
            ('npr1', npr1, ['portfolio_value', 'initial_margin', 'blocked_value']),
            ('npr2', npr2, ['portfolio_value', 'minimum_margin']),
            ('carry_interest', carry_interest, ['borrowed', 'yearly_rate', 'calendar_days', 'year_days']),
        ] %}
            {{ margin_function(name, arguments, formula(*arguments)) }}
        {% endfor %}

        {% for name, formula, arguments in [
            ('type', margin_type, rates),
            ('status', margin_status, margins + ['adjusted_margin']),
            ('short_sale_verdict', short_sale_verdict, ['price', 'previous_close', 'current_price', 'last_price', 'fall']),
        ] %}
            {{ margin_function(name, arguments, formula(*arguments), 'text') }}
        {% endfor %}

        {% for name in ['max_buy_quantity', 'max_sell_quantity'] %}
            {% set query %}select {{ buying_limit(name, 'lone') }} from ({{ lone_position() }}) as lone{% endset %}
            {{ margin_function(name, ['free_funds', 'quantity', 'price', 'lot_size'] + rates, query) }}
        {% endfor %}
    {% endif %}
{% endmacro %}


{% macro margin_function(name, arguments, expression, returns='numeric') %}
    {% set fraction, from_zero, positive = ('between 0 and 1', 'from 0 to 1'), ('>= 0', 'zero or more'), ('> 0', 'above zero') %}
    {% set ranges = {
        'rate_down': fraction, 'rate_long': fraction, 'fall': fraction, 'rate_up': from_zero, 'rate_short': from_zero,
        'horizon_days': positive, 'year_days': positive, 'price': positive, 'lot_size': positive,
    } %}
    create or replace function {{ adapter.quote(this.schema) }}.margin_{{ name }}(
        {{ arguments | join(' numeric, ') }} numeric
    ) returns {{ returns }} language plpgsql stable parallel safe as $formula$
    #variable_conflict use_column
    begin
        {% for argument in arguments if argument in ranges -%}
            if not ({{ argument }} {{ ranges[argument][0] }}) then
                raise invalid_parameter_value
                    using message = '{{ argument }} is ' || {{ argument }} || ', and must be {{ ranges[argument][1] }}';
            end if;
        {% endfor -%}
        return ({{ expression }});
    end
    $formula$;
{% endmacro %}
