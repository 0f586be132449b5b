models:
  - name: client_risk_categories
    description: >
      Categories and risk levels (категории клиентов). One row for each snapshot, with the category in force
      for it and the KPUR tests made after it.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id]}}
    columns:
      - name: as_of_date
        data_type: date
        description: The snapshot date (дата расчёта).
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: golden_id
        data_type: text
        description: The person, over all of whose accounts the category is judged (золотой идентификатор).
      - name: risk_category
        data_type: text
        description: "`ksur`, `kpur` or `kour`, or `knur` under the 2025 rules (категория риска)."
      - name: category_basis
        data_type: text
        description: >
          Why: `legal_entity`, `from_start`, `assigned`, `qualified_investor`, `net_assets`, `experience`,
          `earlier_client` (served before the 2025 rules) or `default` (основание).
      - name: qualified_on
        data_type: date
        description: >
          The day that the ground for KPUR arose. Null for other categories and for KPUR from the start (дата
          отнесения к КПУР).
      - name: risk_level
        data_type: integer
        description: 0, 1, 3, 5 or 8 (уровень риска, «плечо»).
      - name: requested_level
        data_type: integer
        description: The level of the latest request, granted or not (запрошенный уровень риска).
      - name: test_met
        data_type: text
        description: >
          The KPUR test that the person meets on this day: `net_assets`, `experience` or null. It applies from
          the next snapshot (выполненное условие).
      - name: net_assets
        data_type: numeric
        description: >
          Roubles: all planned positions in the person's snapshots of this day. Null for a legal entity (активы за
          вычетом обязательств).
      - name: balance_assets
        data_type: numeric
        description: "Roubles: the person's balances before obligations (денежные средства и ценные бумаги)."
      - name: has_service
        data_type: boolean
        description: Whether service has lasted 180 days. Null unless the second test decides (срок обслуживания).
      - name: trade_days
        data_type: integer
        description: Days with trades among the last 180, up to the 5 needed. Null unless the second test decides (дни со сделками).
      - name: is_value_in_doubt
        data_type: boolean
        description: >
          Whether one of the person's snapshots of this day is stale or partial. No test is then made (оценка под
          сомнением).
