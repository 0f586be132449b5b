models:
  - name: int_margin__ids
    description: One row for each instrument id in use, with its type and currency.
    data_tests:
      - unique_key: {arguments: {columns: [instrument_id]}}

  - name: int_margin__trades
    description: One row for each side of a trade that counts, under the id and at the price that it was given.
    data_tests:
      - unique_key:
          arguments: {columns: [instrument_id, trade_id, side], follows: int_moex__instrument_days}

  - name: int_margin__price_units
    description: >
      One row for each day, security id and price currency in which a unit of price is not one rouble, with its
      worth at the market rate.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, instrument_id, price_currency]}}
