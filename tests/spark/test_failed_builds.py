"""Builds that stop half way, or must not go on."""

import re

import pytest
import scenario
from dbt.adapters.spark.session import Cursor
from engines import Rows, assert_same_marts

MATCHES = "select * from moex_private.fifo_matches"


@pytest.fixture(scope="module", autouse=True)
def built(warehouse, spark):
    scenario.load(warehouse)
    spark.export()
    spark.build("fifo_matches")


def build_dying_at(spark, statement):
    execute = Cursor.execute

    def dying(cursor, sql, *parameters):
        if re.search(statement, sql):
            raise RuntimeError("killed")
        execute(cursor, sql, *parameters)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Cursor, "execute", dying)
        assert "killed" in str(spark.build("fifo_matches", check=False))


def assert_repaired(warehouse, spark):
    spark.build("fifo_matches")
    warehouse.build("--no-tests", "--select", "fifo_matches")
    assert_same_marts({"fifo_matches": Rows(warehouse.query(MATCHES), spark.query(MATCHES))})


def test_half_replaced_partitions_are_redone(warehouse, spark):
    scenario.correct(warehouse)
    spark.export()
    build_dying_at(spark, r"alter table \S+int_pnl__trades drop")
    assert_repaired(warehouse, spark)


def test_children_hear_of_a_change_whose_state_was_not_saved(warehouse, spark):
    warehouse.query("update moex_raw.splits set shares_before = 4000")
    spark.export()
    build_dying_at(spark, r"alter table \S+int_moex__share_epochs set tblproperties")
    assert_repaired(warehouse, spark)


def test_an_overflow_is_an_error_and_the_old_rows_stay(warehouse, spark):
    before = spark.query(MATCHES)
    warehouse.query("update moex_raw.trades set quantity = 1e20 where trade_id = 8")
    spark.export()
    assert (
        "NUMERIC_VALUE_OUT_OF_RANGE" in spark.build("fifo_matches", check=False)["int_pnl__trades"]
    )
    assert spark.query(MATCHES) == before
