"""Times queries and builds, and watches their memory."""

import json
import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass

import psutil

from moex_marts.database import Connection, Database
from moex_marts.dbt_runner import output_dir


@dataclass
class Build:
    seconds: float
    steps: dict[str, float]
    server_bytes: int
    harness_bytes: int


def build(database: Database, *arguments: str, watch_memory: bool = False) -> Build:
    """Run `moex-marts build` as a user would, start-up included."""
    server = database.server.process() if database.server else None
    server_bytes = harness_bytes = 0
    started = time.perf_counter()
    command = [sys.executable, "-m", "moex_marts", "build", *arguments]
    process = psutil.Popen(command, env=os.environ | {"DBT_QUIET": "true"})
    while watch_memory and server and process.poll() is None:
        server_bytes = max(server_bytes, _memory(server))
        harness_bytes = max(harness_bytes, _memory(process))
        with suppress(psutil.TimeoutExpired):
            process.wait(2)
    if status := process.wait():
        raise subprocess.CalledProcessError(status, command)
    seconds = time.perf_counter() - started
    steps = {r["unique_id"].split(".")[2]: r["execution_time"] for r in _results(database)}
    return Build(seconds, steps, server_bytes, harness_bytes)


def compiled_sql(database: Database, model: str) -> str:
    """A model's SQL for a full build."""
    wanted = f"model.moex_marts.{model}"
    return next(str(r["compiled_code"]) for r in _results(database) if r["unique_id"] == wanted)


def create_table(connection: Connection, query: str, limit: float = 0) -> tuple[float, int]:
    """The seconds and the rows of CREATE TABLE AS, with the settings of a build."""
    with connection.transaction(force_rollback=True):
        connection.execute(f"set local statement_timeout = {int(limit * 1000)}")
        connection.execute("set local enable_mergejoin = off")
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


def _results(database: Database) -> list[dict]:
    path = output_dir(database) / "target" / "run_results.json"
    return list(json.loads(path.read_text())["results"])


def _memory(parent: psutil.Process) -> int:
    """Of a process and its children, with shared pages counted once."""
    total = 0
    with suppress(psutil.Error):
        for process in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.Error):
                memory = process.memory_full_info()
                total += getattr(memory, "pss", memory.uss)
    return total
