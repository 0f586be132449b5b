models:
  - name: int_margin__warnings
    description: One row for each day and thing that margin assumed, left out or could not value.
    data_tests:
      - unique_key: {arguments: {columns: [found_on, check_name, input_table, row_key]}}
