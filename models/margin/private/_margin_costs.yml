models:
  - name: margin_costs
    description: >
      What trading and borrowing cost under the account's tariff (расходы клиента). One row for each day,
      account and kind of cost.
    data_tests:
      - unique_key: {arguments: {columns: [cost_date, client_id, cost_type], follows: int_margin__loans}}
    columns:
      - name: cost_date
        data_type: date
        description: The day of the trades, or the day on whose night a debt is carried (дата).
      - name: client_id
        data_type: text
        description: The account (код клиента).
      - name: cost_type
        data_type: text
        description: "`commission`, `repo_commission`, `money_interest` or `securities_interest` (вид расходов)."
      - name: tariff_id
        data_type: text
        description: The tariff in effect on that day (тариф).
      - name: base_amount
        data_type: numeric
        description: "Roubles: the day's turnover in securities, or the value carried (оборот, сумма переноса)."
      - name: rate
        data_type: numeric
        description: A fraction of the base, yearly for interest (ставка).
      - name: calendar_days
        data_type: integer
        description: Days to the next trading day, for interest (срок переноса).
      - name: amount
        data_type: numeric
        description: Roubles. Null, with a warning, if the base, the rate or the days are not known (сумма).
      - name: doubts
        data_type: text
        description: >
          Why the account's charges of that day may be wrong, with commas: a doubt about a price or rate, such as
          `stale_price`, or `long_night` where the calendar has a gap. Null if there is no doubt (сомнения).
