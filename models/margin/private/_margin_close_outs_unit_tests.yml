unit_tests:
  - name: margin_close_outs_take_the_largest_relief_first
    description: >
      Every lot is worth 1,000. `exact` lacks the whole of BIG and one lot of SMALL, and `over` a kopeck more.
      `hedged` lacks 1,000 in a set whose sides stand at 2,000 and 1,500, so both must come down to 1,000.
      `warned` is at its minimum margin to the kopeck, and is not closed.
    model: margin_close_outs
    overrides:
      vars: {margin_rules: 2014, margin_unrated_short_rate: 1}
    given:
      - {input: ref('int_margin__doubts'), rows: []}
      - input: ref('int_margin__totals')
        format: csv
        rows: |
          as_of_date,client_id,portfolio_value,initial_margin,minimum_margin
          2024-07-01,exact,500,3000,1500
          2024-07-01,over,499.99,3000,1500
          2024-07-01,hedged,1000,2000,1100
          2024-07-01,bankrupt,-100,500,250
          2024-07-01,only_debt,-70,0,0
          2024-07-01,warned,249.995,500,250
      - input: ref('int_margin__positions')
        format: csv
        rows: |
          as_of_date,client_id,asset_id,index_id,planned_quantity,blocked_quantity,lot_size,price,counted_value,applied_rate_long,applied_rate_short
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
