models:
  - name: int_margin__rate_history
    description: >
      One row for each day, asset and source of risk rates, which is a clearing house or a level of the
      broker's.
    data_tests:
      - unique_key: {arguments: {columns: [effective_date, asset_id, source_id]}}
    # The harness gives rows in its place, and reads their types here. Every build checks them.
    columns:
      - {name: effective_date, data_type: date}
      - {name: asset_id, data_type: text}
      - {name: source_id, data_type: text}
      - {name: is_brokers, data_type: boolean}
      - {name: rate_long, data_type: numeric}
      - {name: rate_short, data_type: numeric}
      - {name: min_rate_long, data_type: numeric}
      - {name: min_rate_short, data_type: numeric}
      - {name: knur_rate_long, data_type: numeric}
      - {name: knur_rate_short, data_type: numeric}
      - {name: horizon_days, data_type: integer}

  - name: int_margin__rates
    description: One row for each day, asset and risk level, with the rates that apply. KNUR has rows of its own.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, asset_id, risk_level, is_knur]}}
    # The harness gives rows in its place, and reads their types here. Every build checks them.
    columns:
      - {name: as_of_date, data_type: date}
      - {name: asset_id, data_type: text}
      - {name: risk_level, data_type: integer}
      - {name: is_knur, data_type: boolean}
      - {name: rate_source, data_type: text}
      - {name: rate_long, data_type: numeric}
      - {name: rate_short, data_type: numeric}
      - {name: min_rate_long, data_type: numeric}
      - {name: min_rate_short, data_type: numeric}
      - {name: applied_rate_long, data_type: numeric}
      - {name: applied_rate_short, data_type: numeric}
      - {name: applied_min_rate_long, data_type: numeric}
      - {name: applied_min_rate_short, data_type: numeric}
      - {name: formula_long, data_type: numeric}
      - {name: formula_short, data_type: numeric}
      - {name: formula_min_long, data_type: numeric}
      - {name: formula_min_short, data_type: numeric}

  - name: int_margin__sets
    description: One row for each snapshot day and security that is in a correlated set, or would be but for missing days.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, instrument_id]}}
