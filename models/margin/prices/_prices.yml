models:
  - name: int_margin__assets
    description: One row for each day and asset or pair that anyone holds, owes or has on order, with its price in roubles.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, asset_id]}}
    # The harness gives rows in its place, and reads their types here. Every build checks them.
    columns:
      - {name: as_of_date, data_type: date}
      - {name: asset_id, data_type: text}
      - {name: asset_type, data_type: text}
      - {name: currency, data_type: text}
      - {name: lot_size, data_type: numeric}
      - {name: price_date, data_type: date}
      - {name: quoted_on, data_type: date}
      - {name: quoted_price, data_type: numeric}
      - {name: unit_date, data_type: date}
      - {name: unit_value, data_type: numeric}
      - {name: face_value, data_type: numeric}
      - {name: accrued_interest, data_type: numeric}
      - {name: accrued_interest_date, data_type: date}
      - {name: fx_rate, data_type: numeric}
      - {name: fx_rate_date, data_type: date}
      - {name: official_rate, data_type: numeric}
      - {name: price, data_type: numeric}
      - {name: index_id, data_type: text}
      - {name: broken_index_id, data_type: text}
