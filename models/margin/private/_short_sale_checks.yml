models:
  - name: short_sale_checks
    description: >
      The price rule for short sales (ограничение на открытие коротких позиций). One row for each open sell
      order that would open or enlarge a short in a security.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, order_id]}}
    columns:
      - name: as_of_date
        data_type: date
        description: The snapshot date (дата расчёта).
      - name: order_id
        data_type: bigint
        description: The order (номер заявки).
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: instrument_id
        data_type: text
        description: The security (инструмент).
      - name: quantity
        data_type: numeric
        description: Unfilled units (остаток заявки).
      - name: short_quantity
        data_type: numeric
        description: The units of them that the planned position does not cover (непокрытая часть).
      - name: is_shortable
        data_type: boolean
        description: Whether the client has a short rate for the security at all (тип К).
      - name: order_price
        data_type: numeric
        description: The limit, as quoted. Null for a market order (цена заявки).
      - name: previous_close
        data_type: numeric
        description: The close of the trading day before the snapshot, as quoted (цена закрытия предыдущей сессии).
      - name: current_price
        data_type: numeric
        description: As quoted, from the order or else the snapshot (текущая цена).
      - name: last_price
        data_type: numeric
        description: As quoted, from the order or else the snapshot (цена последней сделки).
      - name: verdict
        data_type: text
        description: >
          `barred`, `allowed`, or `unknown` if a price that would decide it is missing. The snapshot's
          prices can bar a sale, and never allow one (результат проверки).
