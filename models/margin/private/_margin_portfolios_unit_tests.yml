unit_tests:
  - name: margin_status_at_its_limits
    description: >
      Each status begins one kopeck below a margin, judged on the rounded figures. The last row is a real
      account under the 2019 rules.
    model: margin_portfolios
    overrides:
      vars: {margin_rules: 2019}
    given:
      - input: ref('int_margin__doubts')
        rows: []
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

  - name: margin_blocked_assets_count_against_status_from_2025
    description: >
      Margins of 100, 200 and 300 stand beside 50 of blocked assets. Each limit but that of closing moves up
      by 50. A withdrawal stops at the unblocked roubles or at the free funds, whichever are less.
    model: margin_portfolios
    overrides:
      vars: {margin_rules: 2025}
    given:
      - input: ref('int_margin__doubts')
        format: csv
        rows: |
          as_of_date,client_id,check_name,asset_id
          2025-07-01,unpriced,stale_price,A
          2025-07-01,unpriced,stale_price,B
          2025-07-01,unpriced,missing_price,C
      - input: ref('int_margin__totals')
        format: csv
        rows: |
          as_of_date,client_id,portfolio_value,minimum_margin,initial_margin,adjusted_margin,blocked_value,unblocked_roubles
          2025-07-01,few_roubles,400,100,200,300,50,20
          2025-07-01,many_roubles,400,100,200,300,50,400
          2025-07-01,borrower,400,100,200,300,50,-1
          2025-07-01,below_adjusted,349.99,100,200,300,50,400
          2025-07-01,below_initial,249.99,100,200,300,50,400
          2025-07-01,at_minimum,100,100,200,300,50,400
          2025-07-01,unpriced,,,,,0,400
    expect:
      format: csv
      rows: |
        client_id,status,demand,npr1,withdrawable_rub,doubts
        few_roubles,normal,0.00,150.00,20.00,
        many_roubles,normal,0.00,150.00,50.00,
        borrower,normal,0.00,150.00,0.00,
        below_adjusted,restriction,0.00,99.99,0.00,
        below_initial,demand,0.01,-0.01,0.00,
        at_minimum,demand,150.00,-150.00,0.00,
        unpriced,,,,,"missing_price, stale_price"
