"""The harness around the moex_marts dbt project: server, loader, runner and commands."""
