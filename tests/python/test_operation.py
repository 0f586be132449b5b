"""Builds among readers, other writers and crashes."""

import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil
import psycopg
import pytest
from support import changes
from support.freshness import build_status, read_marts, stale_tables
from support.warehouse import PROJECT
from support.world import World

from moex_marts.server import EmbeddedServer

pytestmark = pytest.mark.long

MART = "moex_private.pnl_daily"


@pytest.fixture(scope="module")
def world(warehouse):
    world = World(random.Random(5), day_count=12)
    warehouse.load(**world.tables)
    warehouse.build("--no-tests")
    return world


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@contextmanager
def build_held_at_the_mart(warehouse, mart=MART):
    """A build that has deleted the mart's old rows, and waits before it inserts the new."""
    warehouse.query(f"""
        create or replace function public.hold() returns trigger language plpgsql
        as 'begin perform pg_advisory_xact_lock(7); return null; end';
        create trigger hold before insert on {mart} execute function public.hold()
    """)
    holder = warehouse.connect()
    holder.execute("select pg_advisory_lock(7)")
    command = warehouse.command("build", "--no-tests")
    build = subprocess.Popen(command, env=warehouse.env, stdout=subprocess.DEVNULL)
    try:
        waiting = "select 1 from pg_locks where objid = 7 and not granted"
        wait_until(lambda: warehouse.query(waiting) or build.poll() is not None)
        assert build.poll() is None
        yield build
    finally:
        holder.close()
        build.wait()
        warehouse.start()
        warehouse.query("drop function public.hold cascade")


def test_readers_see_the_old_mart_and_writers_are_refused(warehouse, world):
    query = f"select * from {MART} as t order by t"
    old = warehouse.query(query)
    changes.late_trades(warehouse, world)
    with build_held_at_the_mart(warehouse) as build:
        assert warehouse.query(query) == old
        assert build_status(warehouse).items() >= {"is_running": True, "has_failed": False}.items()
        for command in (["build"], ["undo"], ["load", PROJECT / "tests/examples/fifo_edges/input"]):
            refused = warehouse.run(*command, check=False)
            assert refused.returncode and "Another load or build is running" in refused.stderr
    assert build.returncode == 0
    assert warehouse.query(query) != old


def test_open_lots_and_their_prices_change_together(warehouse, world):
    query = "select * from moex_private.fifo_open_lots as t order by t"
    old = warehouse.query(query)
    changes.new_day(warehouse, world)
    with build_held_at_the_mart(warehouse, "moex_work.int_pnl__trades"):
        valued = warehouse.query("select distinct valued_on from moex_work.int_pnl__valuations")
        assert valued == [{"valued_on": world.days[-1]}]
        assert warehouse.query(query) == old
    assert {lot["valued_on"] for lot in warehouse.query(query)} == {world.days[-1]}


@pytest.mark.parametrize("victim", ["build", "server"])
def test_the_next_build_repairs_a_killed_one(warehouse, world, victim):
    old = read_marts(warehouse)[MART]
    changes.late_trades(warehouse, world)
    with build_held_at_the_mart(warehouse) as build:
        server = EmbeddedServer(warehouse.home).process()
        killed = psutil.Process(build.pid) if victim == "build" else server
        family = [killed, *killed.children()]
        for process in family if victim == "server" else [killed]:
            with suppress(psutil.NoSuchProcess):
                process.send_signal(signal.SIGKILL)
        # dbt ends by itself when the command above it is killed.
        wait_until(lambda: all(has_ended(process) for process in family))
    assert build.returncode != 0
    assert read_marts(warehouse)[MART] == old
    assert build_status(warehouse).items() >= {"is_running": False, "has_failed": True}.items()

    changes.new_day(warehouse, world)
    warehouse.build("--no-tests")
    assert stale_tables(warehouse) == []


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_grants_and_views_survive_daily_builds_and_a_full_refresh(warehouse, world):
    with suppress(psycopg.errors.DuplicateObject):
        warehouse.query("create role analyst")
    marts = [MART, "moex_private.fifo_open_lots", "moex_marts.peoples_portfolio_daily"]
    warehouse.query("create schema desk")
    for number, mart in enumerate(marts):
        warehouse.query(f"grant select on {mart} to analyst")
        warehouse.query(f"create view desk.v{number} as select count(*) from {mart}")

    for arguments in ([], ["--full-refresh"]):
        changes.new_day(warehouse, world)
        warehouse.build("--no-tests", *arguments)
        for number, mart in enumerate(marts):
            counted = warehouse.query(f"select count(*) from {mart}")
            assert warehouse.query(f"table desk.v{number}") == counted
            assert warehouse.query(
                f"select 1 where has_table_privilege('analyst', '{mart}', 'select')"
            )


def test_plain_dbt_follows_a_changed_seed_and_variable(warehouse, world, tmp_path):
    for name in ("macros", "models", "seeds", "profiles"):
        shutil.copytree(PROJECT / name, tmp_path / name)
    shutil.copy(PROJECT / "dbt_project.yml", tmp_path)
    with (tmp_path / "seeds" / "net_volume_products.csv").open("a") as seed:
        seed.write("RENAMED,OLD,,equities,5000,50000000,rub,,\n")
    start = world.days[3]
    arguments = ["--vars", json.dumps({"peoples_portfolio_start_date": str(start)})]
    arguments += ["--exclude-resource-type", "unit_test", "--exclude-resource-type", "test"]

    plain = subprocess.run(
        [sys.executable, "-m", "dbt.cli.main", "build", "--profiles-dir", "profiles", *arguments],
        cwd=tmp_path,
        env=os.environ | {"MOEX_MARTS_URL": warehouse.url},
        capture_output=True,
        text=True,
    )
    assert plain.returncode == 0, plain.stdout
    first_days = """
        select
            (select min(trade_date) from moex_marts.peoples_portfolio_daily) as portfolio,
            (select min(trade_date) from moex_private.net_volume_clients where product = 'RENAMED')
                as product
    """
    assert warehouse.query(first_days) == [{"portfolio": start, "product": world.days[0]}]

    warehouse.build("--no-tests")
    assert warehouse.query(first_days) == [{"portfolio": world.days[0], "product": None}]
    assert stale_tables(warehouse) == []


def test_one_client_is_read_through_an_index(warehouse, world):
    queries = [
        f"select * from moex_private.{mart} where client_id = 'C01'"
        for mart in ("pnl_daily", "fifo_matches", "fifo_open_lots", "margin_portfolios")
    ]
    with warehouse.connect() as connection:
        connection.execute("set enable_seqscan = off")
        for query in queries:
            plan = [row["QUERY PLAN"] for row in connection.execute(f"explain {query}")]
            assert any("Index Cond" in line and "client_id" in line for line in plan), plan
