models:
  - name: short_sale_trades
    description: >
      The price rule for short sales that were executed (исполненные короткие продажи). One row for each sale that
      opened or enlarged a short in a security, on a day when its account has a snapshot.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, instrument_id, trade_id]}}
    columns:
      - name: trade_date
        data_type: date
        description: The trading day (дата торгов).
      - name: instrument_id
        data_type: text
        description: The security (инструмент).
      - name: trade_id
        data_type: bigint
        description: The trade (номер сделки).
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: traded_at
        data_type: timestamp
        description: Moscow wall time (время сделки).
      - name: trading_mode
        data_type: text
        description: The mode of the trade's board. Repo is not checked (режим торгов).
      - name: quantity
        data_type: numeric
        description: Units sold (количество).
      - name: short_quantity
        data_type: numeric
        description: The units of them that the planned position did not cover (непокрытая часть).
      - name: trade_price
        data_type: numeric
        description: As quoted, in the instrument's currency (цена сделки).
      - name: previous_close
        data_type: numeric
        description: The close of the previous trading day, as quoted (цена закрытия предыдущей сессии).
      - name: current_price
        data_type: numeric
        description: As quoted, from the candle that ended when the trade's minute began (текущая цена).
      - name: last_price
        data_type: numeric
        description: "As quoted: that candle's close (цена последней сделки)."
      - name: verdict
        data_type: text
        description: >
          `barred`, `allowed`, or `unknown` if a price that would decide it is missing (результат проверки).
