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
