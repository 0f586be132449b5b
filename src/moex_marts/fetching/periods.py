"""The day from which a fetch goes on, when it is given none."""

from datetime import date, timedelta

from moex_marts.database import Connection, has_table
from moex_marts.dbt_project.input_contract import SCHEMA, input_table
from moex_marts.fetching.services import MARKETS
from moex_marts.loading.containers.downloads import PREFIX

RATES = "rates"
# Enough for a first look, and for a price before the first trade across the longest holidays.
LEAD_IN = timedelta(days=14)
_PRICES = f"""
    select max(trade_date) from {SCHEMA}.prices
    where coalesce(close_price, last_price) is not null and instrument_id in (
        select instrument_id from {SCHEMA}.instruments where instrument_type = any(%(types)s)
    )
"""
_RATES = f"select max(rate_date) from {SCHEMA}.fx_rates where source = 'cbr'"
_FETCHED = f"""
    and _loaded_at in (select loaded_at from {SCHEMA}.load_log where strpos(file, %(prefix)s) > 0)
"""


def first_day(connection: Connection, subject: str, till: date) -> date:
    """`subject` is a market or the rates."""
    if stored := _last_stored_day(connection, subject):
        return stored
    days = [till]
    for table in map(input_table, ("trades", "transfers", "balances")):
        if has_table(connection, f"{SCHEMA}.{table.name}"):
            [(day,)] = connection.execute(
                f"select min({table.date_column}) from {SCHEMA}.{table.name}"
            )
            days.append(day or till)
    return min(days) - LEAD_IN


def _last_stored_day(connection: Connection, subject: str) -> date | None:
    """Fetched rows speak first: one later price from a file would leave a gap for all others."""
    tables = ("prices", "instruments", "fx_rates", "load_log")
    if not all(has_table(connection, f"{SCHEMA}.{name}") for name in tables):
        return None
    query, types = (
        (_RATES, ()) if subject == RATES else (_PRICES, MARKETS[subject].instrument_types)
    )
    [(day,)] = connection.execute(
        f"select coalesce(({query} {_FETCHED}), ({query}))",
        {"types": list(types), "prefix": PREFIX},
    )
    return day if isinstance(day, date) else None
