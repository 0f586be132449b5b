"""Times queries, and weighs processes."""

import time
from contextlib import suppress

import psutil

from moex_marts.database import Connection

# What is measured, the result, its target, and the seconds behind it.
Row = tuple[str, str, str, str]


def ratio(what: str, one: float, other: float, target: str = "") -> Row:
    row = what, f"{one / other:.3g}", target, f"{one:.3g} / {other:.3g}"
    print("  " + "  ".join(row), flush=True)
    return row


def seconds_of(what: str, seconds: float) -> Row:
    row = f"{what}, seconds", f"{seconds:.3g}", "", ""
    print("  " + "  ".join(row), flush=True)
    return row


def create_table(connection: Connection, query: str, limit: float = 0) -> tuple[float, int]:
    """The seconds and the rows of CREATE TABLE AS, which may use every core."""
    with connection.transaction(force_rollback=True):
        connection.execute(f"set local statement_timeout = {int(limit * 1000)}")
        connection.execute("set local enable_mergejoin = off")  # As in a build.
        started = time.perf_counter()
        rows = connection.execute(f"create table public.measured as {query}".encode()).rowcount
        return time.perf_counter() - started, rows


def read(connection: Connection, query: str) -> float:
    """The median seconds of three reads."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        connection.execute(query.encode()).fetchall()
        times.append(time.perf_counter() - started)
    return sorted(times)[1]


def memory(parent: psutil.Process) -> int:
    """The private bytes of a process and its children, plus the most that any of them shares.

    The kernel's exact figure walks every page, which would slow the build that is being timed.
    """
    private = shared = 0
    with suppress(psutil.Error):
        for process in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.Error):
                usage = process.memory_info()
                private += usage.rss - getattr(usage, "shared", 0)
                shared = max(shared, getattr(usage, "shared", 0))
    return private + shared
