models:
  - name: int_moex__input_keys
    description: >
      One row for each input, day, and bucket of accounts, instrument or board that has rows in it on that day,
      with their fingerprint. Two of the three ids are null.
    data_tests:
      - unique_key:
          arguments:
            columns: [input_model, input_date, "coalesce('c' || client_bucket, 'i' || instrument_id, 'b' || board_id)"]

  - name: int_moex__unknown_clients
    description: One row for each account that an input uses and `clients` lacks.
    data_tests:
      - unique_key: {arguments: {columns: [client_id]}}

  - name: int_moex__conversions
    description: One row for each day, instrument and foreign currency in which it was traded, with both rates.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, instrument_id, price_currency]}}
