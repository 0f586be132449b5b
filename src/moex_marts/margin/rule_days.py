"""The made-up days on which portfolios are evaluated.

Prices and rates belong to a day, so each portfolio of a query needs a day of its own. Under
`by_date` that day picks the rules too, so each rule set is given two thousand years of them.
"""

from datetime import date

from moex_marts.dbt_project.variables import Variables, defaults
from moex_marts.margin.chain import Row

FIRST_DAYS = {2014: date(2000, 1, 1), 2019: date(4000, 1, 1), 2025: date(6000, 1, 1)}
# Stands in for the seed margin_rule_dates.
RULE_DATES: list[Row] = [
    {"margin_rules": rules, "effective_date": day} for rules, day in FIRST_DAYS.items()
]


def undated_rules(variables: Variables) -> int:
    """The rules of a portfolio that has no date: under `by_date`, the latest."""
    setting = str(variables.get("margin_rules", defaults()["margin_rules"])).lower()
    return max(FIRST_DAYS) if setting == "by_date" else int(setting)
