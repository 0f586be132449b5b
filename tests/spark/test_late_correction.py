"""All four families on the split week: a full build, and then a late correction."""

import ipaddress
from decimal import Decimal
from types import SimpleNamespace

import psutil
import pytest
import scenario
from engines import assert_same_marts, mart_rows
from scenario import DAYS, EMPTIED_DAY, SPLIT_DAY, VARIABLES

pytestmark = pytest.mark.short

PARTITIONED = ["moex_private.fifo_matches", "moex_private.margin_portfolios"]


def build_both(warehouse, spark):
    warehouse.build("--no-tests", variables=VARIABLES)
    spark.export()
    return SimpleNamespace(
        messages=spark.build(variables=VARIABLES),
        marts=mart_rows(warehouse, spark),
        days={table: spark.partitions(table) for table in PARTITIONED},
        files={table: spark.files(table) for table in PARTITIONED},
    )


@pytest.fixture(scope="module")
def full(warehouse, spark):
    scenario.load(warehouse)
    return build_both(warehouse, spark)


@pytest.fixture(scope="module")
def corrected(warehouse, spark, full):
    scenario.correct(warehouse)
    return build_both(warehouse, spark)


def spark_row(build, mart, **key):
    rows = build.marts[f"moex_private.{mart}"].spark
    (row,) = [row for row in rows if all(str(row[name]) == key[name] for name in key)]
    return row


def test_a_full_build_gives_the_same_marts(full):
    assert_same_marts(full.marts)
    assert not [name for name, rows in full.marts.items() if not rows.spark]


def test_small_prices_and_huge_quantities_are_exact(full):
    before = spark_row(full, "fifo_matches", close_trade_id="2")
    across = spark_row(full, "fifo_matches", close_trade_id="3")
    yen = spark_row(full, "margin_positions", asset_id="YEN")

    assert before["realized_pnl"] == 3_000_000_007 * (Decimal("0.023305") - Decimal("0.023295"))
    assert across["realized_pnl"] == 700_000 * (Decimal("117.01") - 5000 * Decimal("0.023295"))
    assert yen["planned_value"] == round(
        8_000_000_003 * Decimal("0.023295") * Decimal("0.532177"), 2
    )


def test_a_correction_gives_the_same_marts(corrected):
    assert_same_marts(corrected.marts)
    across = spark_row(corrected, "fifo_matches", close_trade_id="3")
    assert across["realized_pnl"] == 700_001 * (Decimal("116.99") - 5000 * Decimal("0.023295"))


@pytest.mark.parametrize("table", PARTITIONED)
def test_a_correction_replaces_only_later_days_and_drops_the_emptied(full, corrected, table):
    assert corrected.messages[table.split(".")[1]] == f"FROM {SPLIT_DAY}"
    assert full.days[table] == DAYS[1:]
    assert corrected.days[table] == [day for day in DAYS[1:] if day != EMPTIED_DAY]
    kept = full.files[table] & corrected.files[table]
    assert kept and kept == {file for file in full.files[table] if f"={DAYS[1]}/" in file}


def test_two_executors_run_and_nothing_listens_beyond_loopback(full):
    java = [p for p in psutil.Process().children(recursive=True) if p.name() == "java"]
    executors = [p for p in java if any("ExecutorBackend" in word for word in p.cmdline())]
    addresses = {
        ipaddress.ip_address(connection.laddr.ip.removeprefix("::ffff:"))
        for process in java
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    }
    assert len(executors) == 2
    assert addresses and all(address.is_loopback for address in addresses)
