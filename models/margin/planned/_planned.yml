models:
  - name: int_margin__orders
    description: One row for each open order and day, with the asset that it counts against.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, order_id]}}

  - name: int_margin__third_party_debts
    description: One row for each account, asset, third party and day of a movement, with the change in the debt.
    data_tests:
      - unique_key: {arguments: {columns: [movement_date, client_id, asset_id, counterparty_id]}}

  - name: int_margin__aliases
    description: One row for each old id and currency pair, with the asset that it stands for.
    data_tests:
      - unique_key: {arguments: {columns: [instrument_id]}}

  - name: int_margin__planned
    description: One row for each day, account and asset that is held, owed or on order, with its planned quantity.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, asset_id]}}

  - name: int_margin__days
    description: >
      One row for each day that has snapshots, with the one before, its rules, and any day of prices that it
      lacks.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date]}}

  - name: int_margin__third_party_positions
    description: One row for each snapshot and asset that is owed to third parties, with the quantity owed.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, asset_id]}}

  - name: int_margin__halts
    description: One row for each split with a snapshot between the last old price and its effective date.
    data_tests:
      - unique_key: {arguments: {columns: [asset_id, effective_date]}}

  - name: int_margin__split_balances
    description: One row for each snapshot and asset in such a halt whose holding is in new shares already, or may be.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, asset_id]}}
