"""All four families on the split week: a full build, and a late correction."""

from decimal import Decimal
from types import SimpleNamespace

import psutil
import pytest
import scenario
from engines import assert_same_marts, listening_addresses, mart_rows
from scenario import DAYS, EMPTIED_DAY, SPLIT_DAY, VARIABLES

pytestmark = pytest.mark.short

PARTITIONED = ["moex_private.fifo_matches", "moex_private.margin_portfolios"]
CONTRADICTIONS = {"close_jumps", "holding_jumps", "split_unconfirmed"}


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


def test_the_week_has_each_kind_of_contradiction(full):
    issues = full.marts["moex_private.data_quality_issues"].spark
    booked = spark_row(full, "margin_positions", client_id="BOOKED", as_of_date=SPLIT_DAY)
    owed = spark_row(full, "margin_positions", client_id="BORROWER", as_of_date=DAYS[-1])

    assert {row["check_name"] for row in issues} >= CONTRADICTIONS
    assert booked["planned_value"] == 3 * 15_000
    assert owed["third_party_quantity"] == 30 * 10 / 3 - 40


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
    addresses = listening_addresses(java)
    assert len(executors) == 2
    assert addresses and all(address.is_loopback for address in addresses)
