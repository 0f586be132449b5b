models:
  - name: margin_portfolios
    description: >
      Portfolio value, margins and status (клиентский портфель). One row for each snapshot. A figure is null
      if a price or currency rate that it needs is missing.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id]}}
    columns:
      - name: as_of_date
        data_type: date
        description: The snapshot date (дата расчёта).
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: risk_category
        data_type: text
        description: "`ksur`, `kpur` or `kour`, or `knur` under the 2025 rules (категория риска)."
      - name: risk_level
        data_type: integer
        description: 0, 1, 3, 5 or 8 (уровень риска, «плечо»).
      - name: portfolio_value
        data_type: numeric
        description: "Roubles: all debts, and the longs that have a rate (стоимость портфеля)."
      - name: total_assets
        data_type: numeric
        description: "Roubles: the signed sum of all planned positions (текущие средства)."
      - name: long_value
        data_type: numeric
        description: "Roubles: the longs that have a rate, without the rouble (лонги)."
      - name: short_value
        data_type: numeric
        description: "Roubles, negative: the shorts, without the rouble (шорты)."
      - name: blocked_value
        data_type: numeric
        description: "Roubles: blocked assets of the kinds that count in portfolio value (заблокированные активы)."
      - name: initial_margin
        data_type: numeric
        description: Roubles (начальная маржа).
      - name: minimum_margin
        data_type: numeric
        description: Roubles (минимальная маржа).
      - name: adjusted_margin
        data_type: numeric
        description: "Roubles: the initial margin with open orders (скорректированная маржа)."
      - name: status
        data_type: text
        description: >
          `normal`, `restriction`, `demand` or `closing` (статус: нормальный, ограничение, требование,
          закрытие).
      - name: demand
        data_type: numeric
        description: Roubles by which `npr1` is below zero, or zero (требование).
      - name: sufficiency_level
        data_type: numeric
        description: "A ratio from -9.99 to 9.99: 1 at the initial margin and 0 at the minimum (УДС)."
      - name: npr1
        data_type: numeric
        description: >
          Roubles: portfolio value less the initial margin, and under the 2025 rules less blocked assets
          (НПР1).
      - name: npr2
        data_type: numeric
        description: "Roubles: portfolio value less the minimum margin (НПР2)."
      - name: doubts
        data_type: text
        description: >
          Why the account's figures may be wrong: check names with commas, such as `stale_price`, or null.
          data_quality_issues has the details (сомнения в данных).
      - name: margin_rules
        data_type: integer
        description: >
          The rules that this row follows: 2014, 2019 or 2025 (редакция правил).
      - name: withdrawable_rub
        data_type: numeric
        description: >
          Roubles that may be withdrawn with no borrowing and no breach of the adjusted margin (доступно к
          выводу).
      - name: settled_assets
        data_type: numeric
        description: >
          Roubles: the signed value of all balances, with only those obligations whose settle_date has come
          (текущие средства по лимиту T0).
