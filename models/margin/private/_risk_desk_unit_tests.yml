unit_tests:
  - name: margin_status_at_its_limits
    description: >
      Each status begins one kopeck below a margin, judged on the rounded figures. The last row is a real
      account under the 2019 rules.
    model: margin_portfolios
    overrides:
      vars: {margin_rules: 2019}
    given:
      - input: ref('int_margin__totals')
        format: csv
        rows: |
          as_of_date,client_id,portfolio_value,minimum_margin,initial_margin,adjusted_margin
          2024-07-01,at_adjusted,299.995,100,200,300.004
          2024-07-01,below_adjusted,299.99,100,200,300
          2024-07-01,at_initial,200,100,200,300
          2024-07-01,below_initial,199.99,100,200,300
          2024-07-01,at_minimum,100,100,200,300
          2024-07-01,below_minimum,99.99,100,200,300
          2024-07-01,far_above,5000,100,200,300
          2024-07-01,far_below,-5000,100,200,300
          2024-07-01,only_debt,-1,0,0,0
          2024-07-01,unpriced,,,,
          2024-07-01,real,16999.53,2405.315,4810.63,4810.63
    expect:
      format: csv
      rows: |
        client_id,status,demand,sufficiency_level,npr1
        at_adjusted,normal,0.00,2.00,100.00
        below_adjusted,restriction,0.00,2.00,99.99
        at_initial,restriction,0.00,1.00,0.00
        below_initial,demand,0.01,1.00,-0.01
        at_minimum,demand,100.00,0.00,-100.00
        below_minimum,closing,100.01,0.00,-100.01
        far_above,normal,0.00,9.99,4800.00
        far_below,closing,5200.00,-9.99,-5200.00
        only_debt,closing,1.00,9.99,-1.00
        unpriced,,,,
        real,normal,0.00,6.07,12188.90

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
            price as high_price, 0 as buy_quantity, 0 as buy_value, 0 as sell_quantity, 0 as sell_value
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

  - name: margin_close_outs_take_the_largest_relief_first
    description: >
      Every lot is worth 1,000. `exact` lacks the whole of BIG and one lot of SMALL, and `over` a kopeck more.
      `hedged` lacks 1,000 in a set whose sides stand at 2,000 and 1,500, so both must come down to 1,000.
    model: margin_close_outs
    overrides:
      vars: {margin_rules: 2014, margin_unrated_short_rate: 1}
    given:
      - input: ref('margin_portfolios')
        format: csv
        rows: |
          as_of_date,client_id,status
          2024-07-01,exact,closing
          2024-07-01,over,closing
          2024-07-01,hedged,closing
          2024-07-01,bankrupt,closing
          2024-07-01,only_debt,closing
          2024-07-01,warned,demand
      - input: ref('int_margin__totals')
        format: csv
        rows: |
          as_of_date,client_id,portfolio_value,initial_margin,minimum_margin
          2024-07-01,exact,500,3000,1500
          2024-07-01,over,499.99,3000,1500
          2024-07-01,hedged,1000,2000,1100
          2024-07-01,bankrupt,-100,500,250
          2024-07-01,only_debt,-70,0,0
          2024-07-01,warned,400,500,250
      - input: ref('int_margin__positions')
        format: csv
        rows: |
          as_of_date,client_id,asset_id,index_id,planned_quantity,blocked_quantity,lot_size,price,counted_value,rate_long,rate_short
          2024-07-01,exact,BIG,,40,0,10,100,4000,0.5,
          2024-07-01,exact,SMALL,,-20,0,10,100,-2000,,0.5
          2024-07-01,over,BIG,,40,0,10,100,4000,0.5,
          2024-07-01,over,SMALL,,-20,0,10,100,-2000,,0.5
          2024-07-01,hedged,LONG,I,40,0,10,100,4000,0.5,
          2024-07-01,hedged,SHORT,I,-30,0,10,100,-3000,,0.5
          2024-07-01,bankrupt,BIG,,10,0,10,100,1000,0.5,
          2024-07-01,only_debt,RUB,,-70,0,1,1,-70,0,0
          2024-07-01,warned,BIG,,10,0,10,100,1000,0.5,
    expect:
      format: csv
      rows: |
        client_id,step,asset_id,side,lots,is_enough,remaining_shortfall
        exact,1,BIG,sell,4,true,0.00
        exact,2,SMALL,buy,1,true,0.00
        over,1,BIG,sell,4,true,0.00
        over,2,SMALL,buy,2,true,0.00
        hedged,1,LONG,sell,2,true,0.00
        hedged,2,SHORT,buy,1,true,0.00
        bankrupt,1,BIG,sell,1,false,100.00
        only_debt,1,RUB,,0,false,70.00

  - name: margin_short_sales_are_barred_on_all_three_conditions
    description: >
      The previous close is 100, and 95 is exactly 5% below it. Order 1 only sells what is held. Order 6 takes
      the snapshot's prices. Y has none, and order 9 is a market order. Z split in two overnight.
    model: short_sale_checks
    given:
      - input: ref('margin_thresholds')
        format: csv
        rows: |
          short_sale_drop
          0.05
      - input: ref('int_moex__share_epochs')
        format: csv
        rows: |
          instrument_id,valid_from,valid_to,units_per_share
          X,1900-01-01,9999-12-31,1
          Y,1900-01-01,9999-12-31,1
          Z,1900-01-01,2024-06-30,2
          Z,2024-07-01,9999-12-31,1
      - input: ref('int_moex__prices')
        format: csv
        rows: |
          trade_date,instrument_id,close_price,current_price,last_price
          2024-06-28,X,100,,
          2024-07-01,X,90,96,96
          2024-06-28,Y,100,,
          2024-06-28,Z,100,,
      - input: ref('int_margin__positions')
        format: csv
        rows: |
          as_of_date,client_id,asset_id,asset_type,planned_quantity,sell_quantity
          2024-07-01,A,X,share,15,80
          2024-07-01,A,Y,share,0,20
          2024-07-01,A,Z,share,0,10
      - input: ref('int_margin__orders')
        format: csv
        rows: |
          as_of_date,order_id,client_id,instrument_id,asset_id,side,quantity,limit_price,current_price_at_order,last_price_at_order
          2024-07-01,1,A,X,X,sell,10,90,99,99
          2024-07-01,2,A,X,X,sell,10,95,95.01,95.01
          2024-07-01,3,A,X,X,sell,10,95.01,99,99
          2024-07-01,4,A,X,X,sell,10,95,95,99
          2024-07-01,5,A,X,X,sell,10,95,99,95
          2024-07-01,6,A,X,X,sell,10,95,,
          2024-07-01,7,A,Y,Y,sell,10,95,,
          2024-07-01,8,A,Y,Y,sell,10,96,,
          2024-07-01,9,A,X,X,sell,10,,99,99
          2024-07-01,10,A,X,X,buy,10,90,99,99
          2024-07-01,11,A,Z,Z,sell,10,49,51,51
    expect:
      format: csv
      rows: |
        order_id,short_quantity,verdict
        2,5,barred
        3,10,allowed
        4,10,allowed
        5,10,allowed
        6,10,barred
        7,10,unknown
        8,10,allowed
        9,10,unknown
        11,10,allowed
