models:
  - name: int_margin__breach_days
    description: One row for each snapshot in `demand` or `closing`, and for each that ends a run of them.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id]}}
