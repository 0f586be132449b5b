"""SIGKILL to the command, dbt and Spark while a table is written, overwritten and swapped.

The tests run in order, on one warehouse. Each waits for its moment by watching the table's folders.
"""

import os
import signal
import subprocess
import time
from contextlib import suppress

import psutil
import pyarrow.parquet
import pytest
from settings import AWKWARD_CLUSTER

# Of the partitioned tables, this has the fewest parents. It holds each account's first day.
MODEL = "int_moex__account_starts"
WITH_PARENTS = ["spark", "build", "--no-tests", "--select", MODEL]
ALONE = ["spark", "dbt", "run", "--select", MODEL]
# No executor processes, which would only slow each start.
ENVIRONMENT = AWKWARD_CLUSTER | {"MOEX_MARTS_SPARK_MASTER": "local[2]"}

FIRST_DAYS = {"KEPT": "2024-07-11", "GONE": "2024-07-12", "RENAMED": "2024-07-15"}
CORRECTED = [("KEPT", "2024-07-11"), ("SUCCESSOR", "2024-07-15")]


@pytest.fixture(scope="module")
def table(warehouse):
    """The folder of a built table, whose inputs have been corrected since."""
    warehouse.load(
        order_counts=[
            {"trade_date": day, "client_id": client, "instrument_id": "SBER", "order_count": 1}
            for client, day in FIRST_DAYS.items()
        ]
    )
    warehouse.run(*WITH_PARENTS, env=ENVIRONMENT)
    warehouse.query(
        """
        delete from moex_raw.order_counts where client_id = 'GONE';
        update moex_raw.order_counts set client_id = 'SUCCESSOR' where client_id = 'RENAMED'
        """
    )
    (folder,) = warehouse.home.glob(f"spark/*/warehouse/moex_work.db/{MODEL}")
    return folder


def staged(table):
    return table.with_name(f"{MODEL}__new")


def kill_when(warehouse, arguments, is_time):
    log = warehouse.home / "killed.log"
    with log.open("w") as output:
        command = psutil.Popen(
            warehouse.command(*arguments),
            env=warehouse.env | ENVIRONMENT,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        while not is_time():
            assert command.poll() is None, log.read_text()[-4000:]
            time.sleep(0.002)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(command.pid, signal.SIGKILL)
        command.wait()


def assert_repaired(warehouse, table, message):
    assert f"[{message} in " in warehouse.run(*ALONE, env=ENVIRONMENT).stdout
    rows = pyarrow.parquet.read_table(table).to_pylist()
    assert sorted((row["client_id"], row["first_seen_on"]) for row in rows) == CORRECTED
    assert not list(table.parent.glob("*__new*"))
    assert not [path for path in table.glob("[._]*") if path.is_dir()]


def test_a_staged_write_and_then_an_overwrite_of_partitions(warehouse, table):
    """The second build gets to its overwrite only if it has got over the first kill."""
    kill_when(warehouse, WITH_PARENTS, lambda: list(staged(table).glob("*")))
    assert list(staged(table).iterdir())

    kill_when(warehouse, ALONE, lambda: list(table.glob(".spark-staging-*")))
    assert list(table.glob(".spark-staging-*"))

    assert_repaired(warehouse, table, f"FROM {FIRST_DAYS['GONE']}")


def test_a_swap(warehouse, table):
    kill_when(warehouse, [*ALONE, "--full-refresh"], lambda: not (table / "_SUCCESS").exists())
    # The worst moment is too short to aim at: the folder has moved, and its entry has not.
    if not table.exists():
        staged(table).rename(table)

    assert_repaired(warehouse, table, "BUILT")
