models:
  - name: fifo_matches
    description: >
      FIFO matches over each account's whole history (закрытые позиции по ФИФО). One row for each pair
      of an opening and a closing trade.
    data_tests:
      - unique_key:
          arguments:
            columns: [client_id, instrument_id, open_trade_id, close_trade_id, direction]
    columns:
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: instrument_id
        data_type: text
        description: The instrument, under its current id (код инструмента).
      - name: open_trade_id
        data_type: bigint
        description: The trade that opened the lot (сделка открытия).
      - name: close_trade_id
        data_type: bigint
        description: The trade that closed it (сделка закрытия).
      - name: direction
        data_type: text
        description: long or short (длинная или короткая позиция).
      - name: opened_on
        data_type: date
        description: The day the lot was opened (дата открытия).
      - name: closed_on
        data_type: date
        description: The day it was closed (дата закрытия).
      - name: quantity
        data_type: numeric
        description: Units matched, in the shares of closed_on (количество).
      - name: open_price
        data_type: numeric
        description: The opening price as quoted, for a share of closed_on (цена открытия).
      - name: close_price
        data_type: numeric
        description: The closing price as quoted (цена закрытия позиции).
      - name: realized_pnl
        data_type: numeric
        description: >
          The profit in `currency`, not rounded to two places (полученная прибыль или убыток). Null
          without a face or point value.
      - name: currency
        data_type: text
        description: The ISO code of the currency that the result is in (валюта). Never add across currencies.

  - name: fifo_open_lots
    description: >
      What is still open, valued on the last data day (открытые позиции). One row for each opening trade
      with a remainder. A view: filter it by client_id to read through an index.
    data_tests:
      - unique_key:
          arguments:
            columns: [client_id, instrument_id, open_trade_id]
            follows: int_pnl__trades
    columns:
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: instrument_id
        data_type: text
        description: The instrument, under its current id (код инструмента).
      - name: open_trade_id
        data_type: bigint
        description: The trade that opened the lot (сделка открытия).
      - name: direction
        data_type: text
        description: long or short (длинная или короткая позиция).
      - name: opened_on
        data_type: date
        description: The day the lot was opened (дата открытия).
      - name: quantity
        data_type: numeric
        description: Units still open, positive, in the shares of valued_on (количество).
      - name: open_price
        data_type: numeric
        description: The opening price as quoted, for a share of valued_on (цена открытия).
      - name: valued_on
        data_type: date
        description: The last data day (дата оценки).
      - name: valuation_price
        data_type: numeric
        description: The price as quoted on that day (расчётная цена).
      - name: valuation_source
        data_type: text
        description: current, close, last, bid or ask (источник расчётной цены).
      - name: unrealized_pnl
        data_type: numeric
        description: >
          The profit in `currency` if closed at that price (нереализованная прибыль или убыток). Null
          without a price.
      - name: currency
        data_type: text
        description: The ISO code of the currency that the result is in (валюта). Never add across currencies.

  - name: pnl_daily
    description: >
      Each account's result by day (дневной финансовый результат). One row for each account, instrument
      and day with an anonymous trade.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, client_id, instrument_id]}}
    columns:
      - name: trade_date
        data_type: date
        description: The trading day (торговый день).
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: instrument_id
        data_type: text
        description: The instrument, under its current id (код инструмента).
      - name: position_quantity
        data_type: numeric
        description: Units at the end of the day, negative when short, in the shares of that day (позиция).
      - name: realized_pnl
        data_type: numeric
        description: >
          The profit of the day's matches in `currency` (полученная прибыль или убыток). Null without a
          face or point value.
      - name: currency
        data_type: text
        description: The ISO code of the currency that the result is in (валюта). Never add across currencies.

  - name: pnl_reviews
    description: >
      An agent's financial result for a period (финансовый результат агента рынка). One row for each
      review and instrument that the agent traded in the period.
    data_tests:
      - unique_key: {arguments: {columns: [review_id, instrument_id]}}
    columns:
      - name: review_id
        data_type: text
        description: The review (проверка).
      - name: instrument_id
        data_type: text
        description: The instrument, under its current id (код инструмента).
      - name: agent_type
        data_type: text
        description: client, person or member (тип агента).
      - name: agent_id
        data_type: text
        description: The account, person or member (агент рынка).
      - name: period_start
        data_type: date
        description: The first day of the period (начало периода).
      - name: period_end
        data_type: date
        description: The last day of the period (конец периода).
      - name: report_date
        data_type: date
        description: The day of the report (дата отчёта).
      - name: formula
        data_type: text
        description: R when closed, CU when partly closed, EU when one side only (формула).
      - name: bought_quantity
        data_type: numeric
        description: Units bought, in the shares of period_end (куплено).
      - name: sold_quantity
        data_type: numeric
        description: Units sold, in the shares of period_end (продано).
      - name: open_quantity
        data_type: numeric
        description: Bought minus sold, in units (незакрытая позиция).
      - name: valued_on
        data_type: date
        description: The day of the valuation price (дата оценки). Null when nothing is open.
      - name: valuation_price
        data_type: numeric
        description: The price as quoted, for a share of period_end (расчётная цена).
      - name: valuation_source
        data_type: text
        description: current, close, last, bid, ask, candle_current or candle_mid (источник расчётной цены).
      - name: realized_pnl
        data_type: numeric
        description: The profit of the matches in `currency` (полученная прибыль или убыток).
      - name: unrealized_pnl
        data_type: numeric
        description: >
          The profit of the open lots in `currency` (нереализованная прибыль или убыток). Null without a
          price.
      - name: total_pnl
        data_type: numeric
        description: Both together in `currency`, rounded once; a profit is positive (финансовый результат).
      - name: methodology_pnl
        data_type: numeric
        description: The formula as printed, in `currency`; a profit is negative (PNL по методике).
      - name: currency
        data_type: text
        description: The ISO code of the currency that the result is in (валюта). Never add across currencies.
      - name: settled_on
        data_type: date
        description: The last day whose inputs can change the review (дата окончательного расчёта).

  - name: pnl_review_lots
    description: >
      Every match and open lot behind a review's figure (лоты проверки). One row for each of them, in
      FIFO order.
    data_tests:
      - unique_key: {arguments: {columns: [review_id, instrument_id, lot_number]}}
    columns:
      - name: review_id
        data_type: text
        description: The review (проверка).
      - name: instrument_id
        data_type: text
        description: The instrument, under its current id (код инструмента).
      - name: lot_number
        data_type: integer
        description: The place in FIFO order, from 1 (номер лота).
      - name: lot_type
        data_type: text
        description: match, or open for a lot still open at period_end (тип лота).
      - name: direction
        data_type: text
        description: long or short (длинная или короткая позиция).
      - name: open_trade_id
        data_type: bigint
        description: The trade that opened the lot (сделка открытия).
      - name: close_trade_id
        data_type: bigint
        description: The trade that closed it (сделка закрытия). Null for an open lot.
      - name: opened_on
        data_type: date
        description: The day the lot was opened (дата открытия).
      - name: closed_on
        data_type: date
        description: The day it was closed (дата закрытия). Null for an open lot.
      - name: quantity
        data_type: numeric
        description: Units, in the shares of period_end (количество).
      - name: open_price
        data_type: numeric
        description: The opening price as quoted, for a share of period_end (цена открытия).
      - name: close_price
        data_type: numeric
        description: >
          The closing price, or an open lot's valuation price, likewise (цена закрытия или расчётная
          цена).
      - name: price_unit_value
        data_type: numeric
        description: Money for one unit of quoted price (стоимость единицы цены).
      - name: pnl
        data_type: numeric
        description: The profit in `currency`, not rounded to two places (прибыль или убыток).
      - name: currency
        data_type: text
        description: The ISO code of the currency that the result is in (валюта). Never add across currencies.
      - name: settled_on
        data_type: date
        description: The last day whose inputs can change the review (дата окончательного расчёта).

  - name: int_pnl__trades
    description: One row for each side of an anonymous trade, with its account's running totals in units.
    data_tests:
      - unique_key: {arguments: {columns: [instrument_id, trade_id, side]}}

  - name: int_pnl__open_interest
    description: One row for each instrument and day traded, with the change in open long and short units.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, instrument_id]}}

  - name: int_pnl__valuations
    description: One row for each instrument in use and direction, priced on the last data day.
    data_tests:
      - unique_key: {arguments: {columns: [instrument_id, direction]}}

  - name: int_pnl__reviews
    description: One row for each review, with its valuation day.
    data_tests:
      - unique_key: {arguments: {columns: [review_id]}}

  - name: int_pnl__review_trades
    description: One row for each review and trade in it, with the agent's running totals.
    data_tests:
      - unique_key: {arguments: {columns: [review_id, instrument_id, trade_id, side]}}

  - name: int_pnl__review_positions
    description: One row for each review and instrument, with the totals and the valuation price.
    data_tests:
      - unique_key: {arguments: {columns: [review_id, instrument_id]}}

  - name: int_pnl__warnings
    description: One row for each warning about results.
    data_tests:
      - unique_key: {arguments: {columns: [check_name, row_key, message]}}
