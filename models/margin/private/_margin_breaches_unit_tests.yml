unit_tests:
  - name: margin_breach_days_skip_a_snapshot_with_no_status
    description: A missing price on the 3rd does not end the breach. Only the first snapshot after it is kept.
    model: int_margin__breach_days
    given:
      - input: ref('margin_portfolios')
        format: csv
        rows: |
          as_of_date,client_id,status
          2024-07-01,A,normal
          2024-07-02,A,demand
          2024-07-03,A,
          2024-07-04,A,restriction
          2024-07-05,A,normal
          2024-07-05,B,restriction
    expect:
      format: csv
      rows: |
        as_of_date,client_id,is_breach
        2024-07-02,A,true
        2024-07-04,A,false

  - name: margin_breaches_and_their_deadlines
    description: >
      The 5th is a Friday, and the calendar ends on Friday the 12th. One account is cured on its deadline and
      breaches again. One relapses, and misses its second deadline. One is in closing on a Saturday, which is not
      yet its deadline. Two have no snapshot on theirs.
    model: margin_breaches
    given:
      - input: ref('int_margin__days')
        format: csv
        rows: |
          as_of_date,next_trade_date,is_next_estimated
          2024-07-01,2024-07-02,false
          2024-07-02,2024-07-03,false
          2024-07-03,2024-07-04,false
          2024-07-04,2024-07-05,false
          2024-07-05,2024-07-08,false
          2024-07-06,2024-07-08,false
          2024-07-08,2024-07-09,false
          2024-07-12,2024-07-15,true
      - input: ref('int_margin__doubts')
        format: csv
        rows: |
          client_id,as_of_date,check_name
          twice,2024-07-01,stale_price
          twice,2024-07-02,debt_vanished
      - input: ref('int_margin__breach_days')
        format: csv
        rows: |
          client_id,as_of_date,status,is_breach,demand,doubts
          twice,2024-07-01,closing,true,50,stale_price
          twice,2024-07-02,normal,false,0,debt_vanished
          twice,2024-07-04,demand,true,10,
          relapse,2024-07-01,closing,true,50,
          relapse,2024-07-02,demand,true,10,
          relapse,2024-07-03,closing,true,70,
          relapse,2024-07-04,closing,true,60,
          relapse,2024-07-05,demand,true,10,
          relapse,2024-07-12,closing,true,55,
          weekend,2024-07-05,closing,true,50,
          weekend,2024-07-06,closing,true,50,
          weekend,2024-07-08,demand,true,20,
          unseen,2024-07-01,closing,true,50,
          unseen,2024-07-03,normal,false,0,
          late,2024-07-01,closing,true,50,
          late,2024-07-03,closing,true,50,
          today,2024-07-01,closing,true,50,
          today,2024-07-02,demand,true,10,
          today,2024-07-12,closing,true,40,
    expect:
      format: csv
      rows: |
        client_id,started_on,closing_from,close_by,is_close_by_estimated,is_overdue,ended_on,last_status,last_demand,max_demand,doubts
        twice,2024-07-01,2024-07-01,2024-07-02,false,false,2024-07-02,closing,50,50,"debt_vanished, stale_price"
        twice,2024-07-04,,,,false,,demand,10,10,
        relapse,2024-07-01,2024-07-03,2024-07-04,false,true,,closing,55,70,
        weekend,2024-07-05,2024-07-05,2024-07-08,false,false,,demand,20,50,
        unseen,2024-07-01,2024-07-01,2024-07-02,false,,2024-07-03,closing,50,50,
        late,2024-07-01,2024-07-01,2024-07-02,false,true,,closing,50,50,
        today,2024-07-01,2024-07-12,2024-07-15,true,false,,closing,40,50,
