"""What positions_daily costs: its reads, and the share of a build that goes to what it reads."""

from statistics import median

from data import read_sql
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


def position_reads(large: Warehouse) -> list[Row]:
    """Every column of every row is written to a table, as in a pass. They take turns."""
    connection = large.connection
    [(day,)] = connection.execute("select max(trade_date) from moex_raw.prices")
    year = f"trade_date > date '{day}' - 365"
    ordinary = f"C{large.generator.size.accounts // 10}"
    reads = {
        "the whole book on one day": (f"trade_date = '{day}'", "<= 1"),
        "an ordinary account's year": (f"client_id = '{ordinary}' and {year}", "<= 0.02"),
        "the busiest account's year": (f"client_id = 'C0' and {year}", "<= 0.02"),
    }
    queries = [read_sql("pass").decode()] + [
        f"select * from moex_private.positions_daily where {condition}"
        for condition, _ in reads.values()
    ]
    rounds = [[create_table(connection, query) for query in queries] for _ in range(ROUNDS)]
    one_pass, *times = (
        median(seconds for seconds, _ in each) for each in zip(*rounds, strict=True)
    )
    rows = [
        ratio(f"{what}, {row_count:,} rows / a pass", seconds, one_pass, target)
        for (what, (_, target)), seconds, (_, row_count) in zip(
            reads.items(), times, rounds[0][1:], strict=True
        )
    ]
    turnover = "select client_id, sum(value_rub) from moex_private.valued_trades group by 1"
    return [
        *rows,
        ratio("everybody's turnover / a pass", create_table(connection, turnover)[0], one_pass),
    ]


def position_shares(day: Build, full: Build) -> list[Row]:
    rows = []
    for what, build in (("a full build", full), ("a day", day)):
        own = sum(build.steps[name] for name in MODELS)
        others = sum(build.steps.values()) - own
        rows.append(
            ratio(f"the analysts' marts' steps / all others, {what}", own, others, "<= 0.1")
        )
    return rows
