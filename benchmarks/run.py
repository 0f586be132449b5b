"""The benchmark: builds on synthetic data, and ratios from this one run. See docs/benchmark.md."""

import argparse
import os
import tempfile
from pathlib import Path
from statistics import median

import psycopg
import rivals
from data import Generator, Size, read_sql
from measuring import Build, build, compiled_sql, create_table, read

from moex_marts.database import Connection, Database, open_database
from moex_marts.tables import format_table

# What is measured, the result, its target, and the seconds behind it.
Row = tuple[str, str, str, str]
RANGE_JOIN_LIMIT = 5


def ratio(what: str, one: float, other: float, target: str = "") -> Row:
    row = what, f"{one / other:.3g}", target, f"{one:.3g} / {other:.3g}"
    print("  " + "  ".join(row), flush=True)
    return row


def full_build(database: Database, connection: Connection, size: Size) -> tuple[Generator, Build]:
    print(f"Generating {size.trades:,} trades over {size.days} days, and building", flush=True)
    generator = Generator(connection, size)
    generator.add_days(size.days)
    connection.execute("checkpoint")
    return generator, build(database, "--no-tests", watch_memory=True)


def next_day(database: Database, generator: Generator, *arguments: str) -> Build:
    """The median of three days in a row."""
    builds = []
    for _ in range(3):
        generator.add_days(1)
        builds.append(build(database, *arguments))
    return sorted(builds, key=lambda each: each.seconds)[1]


def settle(connection: Connection) -> None:
    """What autovacuum does in the hours between a full build and the next morning's."""
    connection.execute("vacuum")
    connection.execute("checkpoint")


def fifo_against_range_join(database: Database, connection: Connection, what: str) -> Row:
    sweep, matches = create_table(connection, compiled_sql(database, "fifo_matches"))
    limit = max(sweep * RANGE_JOIN_LIMIT, 30)
    try:
        joined, rows = create_table(connection, read_sql("range_join").decode(), limit)
    except psycopg.errors.QueryCanceled:
        return what, f"> {limit / sweep:.3g}", ">= 4", f"stopped at {limit:.3g} / {sweep:.3g}"
    if rows != matches:
        raise SystemExit(f"The range join finds {rows} matches, and the sweep {matches}")
    return ratio(what, joined, sweep, ">= 4")


def fifo_on_one_account(database: Database, connection: Connection, trades: int) -> float:
    """Running totals and matching, with the first trades moved to one account and share."""
    connection.execute(
        f"""
        drop table if exists public.one_account;
        create table public.one_account as
        select
            trade_date, traded_at, trade_id, side, price, quantity as units, 1.0 as units_per_share,
            'ONE' as client_id, 'SBER' as instrument_id, 'anonymous' as trading_mode
        from moex_raw.trades where trade_id < {trades};
        analyze public.one_account
        """.encode()
    )
    totals = compiled_sql(database, "int_pnl__trades")
    totals = totals.replace('"moex"."moex_work"."int_moex__trades"', "public.one_account")
    matches = compiled_sql(database, "fifo_matches")
    matches = matches.replace('"moex"."moex_work"."int_pnl__trades"', "totals")
    return create_table(
        connection, f"with totals as ({totals}\n) select * from ({matches}\n) as m"
    )[0]


def reads(connection: Connection, size: Size) -> list[Row]:
    scan = read(connection, "select sum(quantity) from moex_raw.trades")
    client = f"client_id = 'C{size.accounts // 1000 * 100}'"
    queries = {
        "one client's margin": f"moex_private.margin_portfolios where {client}",
        "one client's daily PnL": f"moex_private.pnl_daily where {client}",
        "one client's open lots": f"moex_private.fifo_open_lots where {client}",
        "one product's year": "moex_marts.net_volume_daily "
        "where product = 'SBER' and trade_date between '2015-01-01' and '2015-12-31'",
    }
    return [
        ratio(f"{what} / a scan", read(connection, f"select * from {query}"), scan, "<= 0.05")
        for what, query in queries.items()
    ]


def measure(database: Database, connection: Connection, size: Size, folder: Path) -> list[Row]:
    build(database, "--no-tests")  # dbt's first parse is paid once, at installation.
    tenth = Size(size.days // 10, size.trades_a_day, size.accounts)
    generator, small_build = full_build(database, connection, tenth)
    settle(connection)
    small_day = next_day(database, generator, "--no-tests")
    small_fifo = fifo_against_range_join(database, connection, "range join / FIFO, a tenth")

    generator, full = full_build(database, connection, size)
    print(slowest("full build", full))
    settle(connection)
    one_pass = median(create_table(connection, read_sql("pass").decode())[0] for _ in range(3))
    day = next_day(database, generator, "--no-tests")
    print(slowest("next day", day))
    tested_day = next_day(database, generator)
    large, small = (fifo_on_one_account(database, connection, size.trades // n) for n in (10, 100))
    rows = [
        ratio("full build / a pass", full.seconds, one_pass, "<= 8"),
        ratio("next day / full build", day.seconds, full.seconds, "<= 0.1"),
        ratio("next day, ten times the history", day.seconds, small_day.seconds, "<= 1.5"),
        ratio("full build, ten times the trades", full.seconds, small_build.seconds, "<= 13"),
        ratio("a day's tests / its build", tested_day.seconds - day.seconds, day.seconds, "<= 1"),
        fifo_against_range_join(database, connection, "range join / FIFO"),
        small_fifo,
        ratio(
            f"FIFO, one account: {size.trades // 10:,} trades / a tenth", large, small, "about 10"
        ),
        *reads(connection, size),
        ("server's peak memory, GB", f"{full.server_bytes / 1e9:.2g}", "<= 8", ""),
        ("harness and dbt's peak memory, MB", f"{full.harness_bytes / 1e6:.0f}", "<= 500", ""),
    ]
    rivals.export(connection, folder)
    for script in ("pandas", "duckdb"):
        seconds = rivals.run(script, folder)
        rows.append(ratio(f"full build / {script}", full.seconds, seconds))
        rows.append(ratio(f"next day / {script}", day.seconds, seconds))
    return rows


def slowest(what: str, measured: Build) -> str:
    steps = sorted(measured.steps.items(), key=lambda step: -step[1])[:12]
    listed = ", ".join(f"{name} {seconds:.1f}" for name, seconds in steps)
    return f"  {what}: {measured.seconds:.1f} s. Slowest steps: {listed}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trades", type=int, default=10_000_000)
    parser.add_argument("--days", type=int, default=250)
    parser.add_argument("--accounts", type=int, help="default: one for each 100 trades")
    options = parser.parse_args()
    accounts = options.accounts or max(1000, options.trades // 100)
    size = Size(options.days, options.trades // options.days, accounts)

    # A server of its own: the benchmark drops schemas, and must never meet a user's data.
    with tempfile.TemporaryDirectory(prefix="moex-marts-bench-") as home:
        os.environ.pop("MOEX_MARTS_URL", None)
        os.environ["MOEX_MARTS_HOME"] = home
        with open_database() as database, database.connect() as connection:
            rows = measure(database, connection, size, Path(home))
    print(f"\n{size.trades:,} synthetic trades, {size.days} days, {size.accounts:,} accounts")
    print(format_table(["measured", "result", "target", "seconds"], rows))


if __name__ == "__main__":
    main()
