models:
  - name: int_moex__used_ids
    description: One row for each instrument id in use, with its type and currency.
    data_tests:
      - unique_key: {arguments: {columns: [instrument_id]}}

  - name: int_moex__given_trades
    description: One row for each side of a trade that counts, under the id and at the price that it was given.
    data_tests:
      - unique_key:
          arguments: {columns: [instrument_id, trade_id, side], follows: int_moex__price_units}

  - name: int_moex__given_units
    description: One row for each day, id and price currency in which a unit of price is not a plain rouble.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, instrument_id, price_currency]}}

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
