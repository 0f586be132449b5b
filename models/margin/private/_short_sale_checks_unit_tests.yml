unit_tests:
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
