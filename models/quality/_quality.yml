models:
  - name: int_quality__reference_issues
    description: One row for each failed check of a client, board, day, instrument, split or review.
  - name: int_quality__trading_issues
    description: One row for each failed check of a trade, order or order count.
  - name: int_quality__trade_key_issues
    description: One row for each trade whose key an earlier trade has.
  - name: int_quality__market_issues
    description: One row for each failed check of a price, candle or currency rate.
  - name: int_quality__margin_issues
    description: One row for each failed check of a margin input.
  - name: int_quality__used_inputs
    description: One row for each input that has rows, or had at an earlier build and is not confirmed as unused.
    data_tests:
      - unique_key: {arguments: {columns: [input_table]}}
  - name: int_quality__gate
    description: One constant row. Building it fails while an input that the selected families read has an error.

  - name: data_quality_issues
    description: >
      Problems in the inputs (замечания к данным). One row for each failed check of an input row; a
      row that is there three times is reported twice. An error stops the build before any mart
      changes, unless only families that do not read that input are selected. A warning explains a null or an assumption in the marts as last built.
    columns:
      - name: severity
        data_type: text
        description: "`error` or `warning` (серьёзность)."
      - name: check_name
        data_type: text
        description: The check that failed (проверка).
      - name: input_table
        data_type: text
        description: The input to correct (входная таблица).
      - name: row_key
        data_type: text
        description: The row, as `column=value` pairs (ключ строки).
      - name: message
        data_type: text
        description: The cause (причина).
