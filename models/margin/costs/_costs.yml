models:
  - name: int_margin__turnover
    description: >
      One row for each account with a tariff and day with trades in securities, with its commission rate.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, client_id]}}

  - name: int_margin__loans
    description: >
      One row for each night and account with a tariff that has a debt, or will have one on settlement, with
      what is borrowed and the rates.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id]}}

  - name: int_margin__cost_warnings
    description: One row for each cost that is unknown or in doubt, and each debt left uncharged for want of a snapshot.
    data_tests:
      - unique_key: {arguments: {columns: [check_name, row_key]}}
