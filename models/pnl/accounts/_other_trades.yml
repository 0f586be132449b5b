models:
  - name: int_pnl__other_trades
    description: One row for each side of a trade that int_pnl__trades lacks, or does not hold as it was given.
    data_tests:
      - unique_key: {arguments: {columns: [instrument_id, trade_id, side]}}
