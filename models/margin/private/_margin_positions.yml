models:
  - name: margin_positions
    description: >
      Planned positions with their rates and risks (плановые позиции). One row for each snapshot and asset
      that is held, owed or on order. The 2014 rules leave futures out.
    data_tests:
      - unique_key: {arguments: {columns: [as_of_date, client_id, asset_id], follows: int_margin__totals}}
    columns:
      - name: as_of_date
        data_type: date
        description: The snapshot date (дата расчёта).
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: asset_id
        data_type: text
        description: An instrument's current id, or a currency code (актив).
      - name: asset_type
        data_type: text
        description: The instrument type, or `currency` (вид актива).
      - name: balance_quantity
        data_type: numeric
        description: Units held now (остаток).
      - name: receivable_quantity
        data_type: numeric
        description: Units due to arrive (требования).
      - name: payable_quantity
        data_type: numeric
        description: Units due to leave (обязательства).
      - name: broker_fee_quantity
        data_type: numeric
        description: Units owed to the broker (вознаграждение брокера).
      - name: third_party_quantity
        data_type: numeric
        description: Units owed to third parties (получено от третьих лиц).
      - name: planned_quantity
        data_type: numeric
        description: Units once all obligations settle, negative for a debt (плановая позиция).
      - name: blocked_quantity
        data_type: numeric
        description: Units that are blocked (заблокировано).
      - name: open_buy_quantity
        data_type: numeric
        description: Units in open buy orders (заявки на покупку).
      - name: open_sell_quantity
        data_type: numeric
        description: Units in open sell orders (заявки на продажу).
      - name: price_rub
        data_type: numeric
        description: Roubles for one unit, with a bond's accrued interest (цена).
      - name: price_date
        data_type: date
        description: The day of the price or currency rate. Null for the rouble (дата цены).
      - name: planned_value
        data_type: numeric
        description: "Roubles: the planned quantity at the price, and zero for a future (оценка)."
      - name: counted_value
        data_type: numeric
        description: >
          Roubles: what it adds to portfolio value, which is zero for a long with no rate (вклад в стоимость
          портфеля).
      - name: rate_source
        data_type: text
        description: >
          `broker`, `clearing`, `higher_level` or `rouble`; or why there is no rate: `level_0`, `not_listed`,
          `no_rate` (источник ставок).
      - name: rate_long
        data_type: numeric
        description: >
          D long, as a fraction. Null if it may not be bought on credit (начальная ставка риска уменьшения
          стоимости).
      - name: rate_short
        data_type: numeric
        description: >
          D short, as a fraction. Null if it may not be sold short (начальная ставка риска увеличения
          стоимости).
      - name: min_rate_long
        data_type: numeric
        description: D min long, as a fraction (минимальная ставка риска уменьшения стоимости).
      - name: min_rate_short
        data_type: numeric
        description: D min short, as a fraction (минимальная ставка риска увеличения стоимости).
      - name: margin_type
        data_type: text
        description: "`Д` may be bought on credit, `К` sold short, `ДК` both, null neither (тип)."
      - name: index_id
        data_type: text
        description: The index whose correlated set the security is in, or null (множество Cn).
      - name: initial_risk
        data_type: numeric
        description: "Roubles: its initial margin, before any offset within a set (R0, начальный риск)."
      - name: minimum_risk
        data_type: numeric
        description: "Roubles: its minimum margin, before any offset within a set (RX, минимальный риск)."
      - name: adjusted_long_risk
        data_type: numeric
        description: "Roubles: R+ with open buy orders (скорректированный риск падения цены)."
      - name: adjusted_short_risk
        data_type: numeric
        description: "Roubles: R- with open sell orders (скорректированный риск роста цены)."
      - name: exposure
        data_type: numeric
        description: >
          Roubles, negative for a short: what the risk rate applies to. That is `counted_value`, or a future's
          contracts at their price (база риска).
