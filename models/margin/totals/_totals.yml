models:
  - name: int_margin__positions
    description: One row for each snapshot and asset, with its unrounded value and risks.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, asset_id], follows: int_margin__totals}}

  - name: int_margin__totals
    description: One row for each snapshot, with its unrounded value and margins.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id]}}

  - name: int_margin__order_sums
    description: >
      One row for each day, account and asset with open orders, with their sums and farthest limits in
      roubles.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, asset_id]}}
