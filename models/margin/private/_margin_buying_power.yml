models:
  - name: margin_buying_power
    description: >
      The largest trade at the current price that keeps portfolio value at or above the adjusted margin
      (таблица «Купить/Продать»). One row for each snapshot and instrument that is held or on order.
      It is a view, worked out when it is read, so filter it by date or account.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, instrument_id], follows: int_margin__totals}}
    columns:
      - name: as_of_date
        data_type: date
        description: The snapshot date (дата расчёта).
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: instrument_id
        data_type: text
        description: A security, a future, a currency that is held, or a pair that is on order (инструмент).
      - name: planned_quantity
        data_type: numeric
        description: Units once all obligations settle, negative for a debt (плановая позиция).
      - name: price_rub
        data_type: numeric
        description: Roubles for one unit, with a bond's accrued interest (цена).
      - name: lot_size
        data_type: numeric
        description: Units in a lot (размер лота).
      - name: margin_type
        data_type: text
        description: "`Д` may be bought on credit, `К` sold short, `ДК` both, null neither (тип)."
      - name: max_buy_quantity
        data_type: numeric
        description: Units, in whole lots. Null if a price is missing, or a rate of zero sets no limit (покупка).
      - name: max_sell_quantity
        data_type: numeric
        description: Units, in whole lots, and none that are blocked. Null in the same cases (продажа).
      - name: price_date
        data_type: date
        description: >
          The day of the price or currency rate (дата цены).
