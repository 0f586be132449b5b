unit_tests:
  - name: margin_buying_power_at_its_limits
    description: >
      At a price of 100 and a rate of 0.3, 300 of free funds open exactly one lot of 10, and a trace less
      opens none. Selling a long of type К brings in its value. In a set, a short is free up to the longs'
      risk.
    model: margin_buying_power
    overrides:
      vars: {margin_rules: 2014, margin_unrated_short_rate: 1}
    given:
      - input: ref('int_margin__orders')
        rows: []
      - input: ref('int_margin__assets')
        rows: []
      - input: ref('int_margin__totals')
        format: csv
        rows: |
          as_of_date,client_id,portfolio_value,adjusted_margin
          2024-07-01,exact,300,0
          2024-07-01,trace_less,299.9999999999,0
          2024-07-01,overdrawn,0,750
          2024-07-01,type_k,0,0
          2024-07-01,hedged,600,600
          2024-07-01,zero_rate,100,0
          2024-07-01,unpriced,,
      - input: ref('int_margin__positions')
        format: sql
        rows: |
          select
            *, date '2024-07-01' as as_of_date, 'share' as asset_type, 10 as lot_size, price as low_price,
            price as high_price, 0 as buy_quantity, 0 as buy_value, 0 as sell_quantity, 0 as sell_value,
            0 as blocked_quantity, coalesce(rate_long, 1) as applied_rate_long, true as is_in_snapshot,
            coalesce(rate_short, 1) as applied_rate_short, false as has_orders, date '2024-07-01' as price_date
          from (values
            ('exact', 'X', null, 0, 100, 0.3, 0.3, 0, 0),
            ('trace_less', 'X', null, 0, 100, 0.3, 0.3, 0, 0),
            ('overdrawn', 'X', null, -25, 100, 0.3, 0.3, 0, 750),
            ('type_k', 'X', null, 30, 100, null, 0.3, 0, 0),
            ('hedged', 'X', 'I', 20, 100, 0.3, null, 600, 0),
            ('hedged', 'Y', 'I', 0, 100, 0.3, 0.3, 0, 0),
            ('zero_rate', 'X', null, 0, 100, 0, null, 0, 0),
            ('unpriced', 'X', null, 10, null, 0.3, 0.3, null, null)
          ) as cases (
            client_id, asset_id, index_id, planned_quantity, price, rate_long, rate_short,
            adjusted_long_risk, adjusted_short_risk
          )
    expect:
      format: csv
      rows: |
        client_id,instrument_id,max_buy_quantity,max_sell_quantity
        exact,X,10,10
        trace_less,X,0,0
        overdrawn,X,20,0
        type_k,X,0,130
        hedged,X,0,20
        hedged,Y,0,20
        zero_rate,X,,0
        unpriced,X,,
