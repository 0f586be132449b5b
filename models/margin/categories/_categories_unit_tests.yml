unit_tests:
  - name: margin_trade_days_cover_all_of_a_tested_person
    description: >
      One account's snapshot brings in the person's other account, and their earlier trades. A currency
      trade is no experience. Nobody else is kept.
    model: int_margin__trade_days
    given:
      - input: ref('int_margin__first_snapshots')
        format: csv
        rows: |
          client_id,first_snapshot_on
          held,2024-07-01
          company,2024-07-01
      - input: ref('int_margin__accounts')
        format: csv
        rows: |
          client_id,golden_id,client_type
          held,P,individual
          other,P,individual
          no_snapshot,Q,individual
          company,R,legal_entity
      - input: ref('int_moex__trades')
        format: csv
        rows: |
          trade_date,client_id,instrument_type
          2024-06-28,other,future
          2024-07-02,held,fx_pair
          2024-07-03,held,fx_pair
          2024-07-03,held,share
          2024-07-03,no_snapshot,share
          2024-07-03,company,share
    expect:
      format: csv
      rows: |
        client_id,trade_date,needed_on,is_experience
        other,2024-06-28,2024-07-01,true
        held,2024-07-02,2024-07-02,false
        held,2024-07-03,2024-07-03,true

  - name: margin_kpur_tests_at_their_limits
    description: >
      The day is 2024-07-01, and 180 days before it is 2024-01-03, which counts for service but lies outside
      the window of trade days. Two accounts of one person trading on a day make one day.
    model: int_margin__kpur_tests
    given:
      - input: ref('margin_thresholds')
        format: csv
        rows: |
          kpur_net_assets,kpur_balance_assets,kpur_service_days,kpur_trade_days
          3000000,600000,180,5
      - input: ref('int_margin__accounts')
        format: csv
        rows: |
          client_id,golden_id,client_type,service_started_on
          rich_1,rich,individual,
          rich_2,rich,individual,
          short,short,individual,
          just,just,individual,2024-01-03
          poor,poor,individual,2024-01-03
          new,new,individual,2024-01-04
          idle_1,idle,individual,2024-01-03
          idle_2,idle,individual,2024-01-03
          by_trade,by_trade,individual,
          company,company,legal_entity,
      - input: ref('int_margin__snapshots')
        format: csv
        rows: |
          as_of_date,client_id,net_assets,balance_assets
          2024-06-28,rich_1,2000000,0
          2024-07-01,rich_2,1000000,0
          2024-07-01,short,2999999.99,0
          2024-07-01,just,0,600000
          2024-07-01,poor,0,599999.99
          2024-07-01,new,0,600000
          2024-07-01,idle_1,0,600000
          2024-07-01,by_trade,0,600000
          2024-07-01,company,9000000,9000000
      - input: ref('int_margin__trade_days')
        format: sql
        rows: |
          select client_id, date '2024-01-03' + n as trade_date, true as is_experience
          from (values ('just'), ('poor'), ('new'), ('idle_1'), ('idle_2'), ('by_trade')) as clients (client_id)
          cross join (values (0), (1), (2), (3), (4), (180), (181)) as days (n)
          where n != 180 or client_id not like 'idle%'
    expect:
      format: csv
      rows: |
        as_of_date,golden_id,test_met,has_service,trade_days
        2024-06-28,rich,,,
        2024-07-01,rich,net_assets,,
        2024-07-01,short,,,
        2024-07-01,just,experience,true,5
        2024-07-01,poor,,,
        2024-07-01,new,,false,5
        2024-07-01,idle,,true,4
        2024-07-01,by_trade,experience,true,5
