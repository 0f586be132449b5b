{% macro input_names() %}
    {{ return([
        'balances', 'boards', 'broker_rates', 'candles', 'category_assignments', 'clearing_rates',
        'clients', 'corporate_actions', 'correlations', 'fx_rates', 'income', 'instruments',
        'obligations', 'open_orders', 'order_counts', 'orders', 'prices', 'reviews', 'risk_level_requests',
        'splits', 'tariff_assignments', 'tariffs', 'third_party_movements', 'trades', 'trading_days', 'transfers',
    ]) }}
{% endmacro %}
