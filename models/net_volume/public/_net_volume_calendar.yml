models:
  - name: net_volume_calendar
    description: >
      Whether net volume is published, and the price to draw it beside (календарь публикации). One row for
      each product and trading day, from the first trade in any instrument.
    data_tests:
      - unique_key: {arguments: {columns: [trade_date, product]}}
    columns:
      - name: trade_date
        data_type: date
        description: The trading day (торговый день).
      - name: product
        data_type: text
        description: A product that has an instrument in the inputs (продукт).
      - name: is_published
        data_type: boolean
        description: False if the day is withheld or nobody traded, without telling which (опубликовано).
      - name: price_instrument_id
        data_type: text
        description: >
          Whose close it is: the share, USDRUB_TOM before TOD, or the nearest future with a close
          (инструмент цены).
      - name: close_price
        data_type: numeric
        description: That day's close as quoted, in money or points, or null (цена закрытия).
