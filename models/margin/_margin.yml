models:
  - name: int_margin__accounts
    description: One row for each account, with its tariff and what its owner's accounts say of the category.
    data_tests:
      - unique_key: {arguments: {columns: [client_id]}}

  - name: int_margin__scope
    description: One row, with the family's variables, and whether any tariff is loaded.
    data_tests:
      - unique_key: {arguments: {columns: [has_tariffs]}}

  - name: int_margin__nights
    description: One row for each snapshot day on which debts are carried, with the days to the next trading day.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date]}}

  - name: int_margin__turnover
    description: >
      One row for each account with a tariff and day with trades in securities, with its commission rate.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, client_id]}}

  - name: int_margin__first_snapshots
    description: One row for each account with a snapshot, with the day of the first.
    data_tests:
      - unique_key: {arguments: {columns: [client_id]}}

  - name: int_margin__trade_days
    description: One row for each account and day with trades, of the persons who take the KPUR test.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, client_id]}}

  - name: int_margin__orders
    description: One row for each open order and day, with the asset that it counts against.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, order_id]}}

  - name: int_margin__third_party_debts
    description: One row for each account, asset, third party and day of a movement, with the change in the debt.
    data_tests:
      - unique_key: {arguments: {columns: [movement_date, client_id, asset_id, counterparty_id]}}

  - name: int_margin__planned
    description: One row for each day, account and asset that is held, owed or on order, with its planned quantity.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, asset_id]}}

  - name: int_margin__sets
    description: One row for each snapshot day and security that is in a correlated set.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, instrument_id]}}

  - name: int_margin__assets
    description: >
      One row for each day and asset or pair that anyone holds, owes or has on order, with its price in
      roubles.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, asset_id]}}

  - name: int_margin__rate_history
    description: >
      One row for each day, asset and source of risk rates, which is a clearing house or a level of the
      broker's.
    data_tests:
      - unique_key: {arguments: {columns: [effective_date, asset_id, source_id]}}

  - name: int_margin__rates
    description: One row for each day, asset and risk level, with the rates that apply. KNUR has rows of its own.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, asset_id, risk_level, is_knur]}}

  - name: int_margin__snapshots
    description: One row for each snapshot, with the value of all its assets, marginable or not.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id]}}

  - name: int_margin__kpur_tests
    description: One row for each individual and day with a snapshot, with the first day that each KPUR test was met.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, golden_id]}}

  - name: int_margin__positions
    description: One row for each snapshot and asset, with its unrounded value and risks.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, asset_id]}}

  - name: int_margin__totals
    description: One row for each snapshot, with its unrounded value and margins.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id]}}

  - name: int_margin__costs
    description: One row for each day, account and kind of cost, of trading or of carrying debts overnight.
    data_tests:
      - unique_key: {arguments: {columns: [cost_date, client_id, cost_type]}}

  - name: int_margin__warnings
    description: One row for each day and thing that margin assumed, left out or could not value.
    data_tests:
      - unique_key: {arguments: {columns: [found_on, check_name, input_table, row_key]}}
