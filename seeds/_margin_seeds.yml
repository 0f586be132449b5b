seeds:
  - name: margin_risk_levels
    description: One row for each risk level that a category may hold (категория и параметры риска).
    config:
      column_types: {risk_category: varchar(16), risk_level: integer, is_default: boolean, needs_approval: boolean}
    data_tests:
      - unique_key: {arguments: {columns: [risk_category, risk_level]}}
    columns:
      - name: is_default
        description: The level of a client who has asked for no other. Each category has one.
      - name: needs_approval
        description: Whether a request counts only with the bank's approval.

  - name: margin_rule_dates
    description: >
      One row for each set of rules that replaced an earlier one, with its first day. The 2014 rules
      apply before them all. The 2019 date is not confirmed from the act.
    config:
      column_types: {margin_rules: integer, effective_date: date}
    data_tests:
      - unique_key: {arguments: {columns: [margin_rules]}}

  - name: margin_thresholds
    description: One row, with the thresholds of the margin rules.
    config:
      column_types:
        kpur_net_assets: decimal(38, 10)
        kpur_balance_assets: decimal(38, 10)
        kpur_service_days: integer
        kpur_trade_days: integer
        set_days: integer
        set_each_correlation: decimal(38, 16)
        set_peak_correlation: decimal(38, 16)
        short_sale_drop: decimal(38, 16)
        interest_year_days: integer
    columns:
      - name: kpur_net_assets
        description: Net assets in roubles that make a person KPUR.
      - name: kpur_balance_assets
        description: Balances in roubles that do so with enough service and trade days.
      - name: kpur_service_days
        description: The calendar days of service, and the window in which trade days are counted.
      - name: kpur_trade_days
        description: The days with trades that the window must hold.
      - name: set_days
        description: The trading days over which a correlation is judged.
      - name: set_each_correlation
        description: The correlation must be above this on each of those days.
      - name: set_peak_correlation
        description: The correlation must be above this on one of them.
      - name: short_sale_drop
        description: The fall from the previous close at which a short sale can be barred, as a fraction.
      - name: interest_year_days
        description: The days in a year of interest.
