unit_tests:
  - name: margin_commission_tier_starts_at_its_turnover
    description: >
      A tier starts at exactly its turnover, and a version on its date. Repo, futures and currencies are no
      turnover.
    model: int_margin__turnover
    given:
      - input: ref('int_margin__scope')
        format: csv
        rows: |
          has_tariffs
          true
      - {input: ref('int_moex__given_units'), rows: []}
      - {input: ref('int_moex__fx_rates'), rows: []}
      - input: ref('int_margin__accounts')
        format: csv
        rows: |
          client_id,tariff_id
          A,T
      - {input: ref('stg_moex__tariff_assignments'), rows: []}
      - input: ref('stg_moex__tariffs')
        format: csv
        rows: |
          tariff_id,effective_date,turnover_from,commission_rate
          T,2024-07-01,0,0.003
          T,2024-07-01,1000,0.002
          T,2024-07-03,0,0.001
      - input: ref('int_moex__given_trades')
        format: csv
        rows: |
          trade_date,client_id,instrument_id,instrument_type,trading_mode,quantity,price
          2024-06-28,A,X,share,anonymous,1,1000
          2024-07-01,A,X,share,anonymous,1,999
          2024-07-01,A,X,share,repo,1,999
          2024-07-01,A,X,future,anonymous,1,999
          2024-07-02,A,X,share,anonymous,1,999
          2024-07-02,A,X,share,negotiated,1,1
          2024-07-03,A,X,share,anonymous,1,1000
          2024-07-04,A,X,fx_pair,anonymous,1,1000
    expect:
      format: csv
      rows: |
        trade_date,turnover,commission_rate
        2024-06-28,1000,
        2024-07-01,999,0.003
        2024-07-02,1000,0.002
        2024-07-03,1000,0.001
