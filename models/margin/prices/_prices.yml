models:
  - name: int_margin__used_assets
    description: One row for each day and asset or pair that anyone holds, owes or has on order.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, asset_id]}}

  - name: int_margin__assets
    description: One row for each such day and asset, with its price in roubles.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, asset_id]}}
