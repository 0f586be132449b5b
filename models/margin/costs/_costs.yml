models:
  - name: int_margin__turnover
    description: >
      One row for each account with a tariff and day with trades in securities, with its commission rate.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, client_id]}}

  - name: int_margin__nights
    description: One row for each snapshot day on which debts are carried, with the days to the next trading day.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date]}}

  - name: int_margin__costs
    description: One row for each day, account and kind of cost, of trading or of carrying debts overnight.
    data_tests:
      - unique_key: {arguments: {columns: [cost_date, client_id, cost_type]}}

  - name: int_margin__cost_warnings
    description: One row for each day, tariff and kind of cost that is not known. int_margin__warnings stores them and tests their key.
