"""What positions_daily costs: its reads, and the share of a build that goes to what it reads."""

from statistics import median

from measuring import Row, create_table, ratio
from warehouse import Build, Warehouse

MODELS = [
    "int_pnl__marks",
    "int_pnl__payments",
    "int_pnl__positions",
    "int_pnl__last_day",
    "int_pnl__other_trades",
    "positions_daily",
    "valued_trades",
    "account_directory",
    "instrument_directory",
    "trading_calendar",
]
ROUNDS = 3


def position_reads(large: Warehouse, one_pass: float) -> list[Row]:
    """Every column of every row is written to a table, as in a pass."""
    connection = large.connection
    [(day,)] = connection.execute("select max(trade_date) from moex_raw.prices")
    year = f"trade_date > date '{day}' - 365"
    ordinary = f"C{large.generator.size.accounts // 10}"
    reads = {
        "the whole book on one day": (f"trade_date = '{day}'", "<= 1"),
        "an ordinary account's year": (f"client_id = '{ordinary}' and {year}", "<= 0.02"),
        "the busiest account's year": (f"client_id = 'C0' and {year}", "<= 0.02"),
    }
    rows = []
    for what, (condition, target) in reads.items():
        query = f"select * from moex_private.positions_daily where {condition}"
        times, counts = zip(*(create_table(connection, query) for _ in range(ROUNDS)), strict=True)
        rows.append(ratio(f"{what}, {counts[0]:,} rows / a pass", median(times), one_pass, target))
    return rows


def position_shares(day: Build, full: Build) -> list[Row]:
    rows = []
    for what, build in (("a full build", full), ("a day", day)):
        own = sum(build.steps[name] for name in MODELS)
        others = sum(build.steps.values()) - own
        rows.append(
            ratio(f"the analysts' marts' steps / all others, {what}", own, others, "<= 0.1")
        )
    return rows
