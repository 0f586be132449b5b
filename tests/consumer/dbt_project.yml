# Another team's project, for test_package.py and test_dbt_features.py, which install the package.
name: bank
version: "1.0.0"
profile: bank

flags:
  send_anonymous_usage_stats: false

vars:
  moex_marts:
    moex_raw_schema: dwh
    moex_loaded_at_column: etl_at
    moex_trades_table: Deals
    moex_prices_table: quotes
    moex_instruments_table: securities
    moex_clients_model: crm_accounts
    moex_public_role: bank's site
    moex_private_role: bank_risk
    margin_enabled: false
    peoples_portfolio_start_date: "2024-01-01"
