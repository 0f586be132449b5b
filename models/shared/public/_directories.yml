models:
  - name: instrument_directory
    description: >
      Instruments' names and terms (справочник инструментов). One row for each id in `instruments`, traded or
      not, old ids included.
    data_tests:
      - unique_key: {arguments: {columns: [instrument_id]}}
    columns:
      - name: instrument_id
        data_type: text
        description: The instrument (код инструмента).
      - name: name
        data_type: text
        description: Its name, if one is given (наименование).
      - name: instrument_type
        data_type: text
        description: A share, a bond, a future and so on, as in `instruments` (тип инструмента).
      - name: currency
        data_type: text
        description: The ISO code of the currency that its prices and results are in (валюта).
      - name: lot_size
        data_type: numeric
        description: Units in a lot (размер лота).
      - name: quote_units
        data_type: numeric
        description: The units that a price is for (единица котировки).
      - name: underlying_id
        data_type: text
        description: A derivative's underlying asset, or a pair's base currency (базовый актив).
      - name: current_id
        data_type: text
        description: The id that the other marts use, after any renames (текущий код инструмента).

  - name: trading_calendar
    description: >
      The trading days (торговый календарь). One row for each day in `trading_days` or, if that is empty, for
      each trading day with a price. Clients' trades and orders add none.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date]}}
    columns:
      - name: trade_date
        data_type: date
        description: The trading day (торговый день).
      - name: previous_trade_date
        data_type: date
        description: The one before (предыдущий торговый день). Null on the first.
      - name: next_trade_date
        data_type: date
        description: The one after (следующий торговый день). On the last, by the exchange's usual calendar.
      - name: is_month_end
        data_type: boolean
        description: Whether the next one is in a later month (последний торговый день месяца).
      - name: has_prices
        data_type: boolean
        description: Whether any price of that day is loaded (есть цены). The latest such day is the last valued one.
