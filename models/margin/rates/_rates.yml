models:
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

  - name: int_margin__sets
    description: One row for each snapshot day and security that is in a correlated set, or would be but for missing days.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, instrument_id]}}
