models:
  - name: int_margin__scope
    description: One row, with the family's variables, and whether any tariff is loaded.
    data_tests:
      - unique_key: {arguments: {columns: [has_tariffs]}}
