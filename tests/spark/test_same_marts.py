"""The worked examples and the demo give the same marts on both engines."""

import json

import pytest
from engines import assert_same_marts, mart_rows
from support.warehouse import PROJECT

from moex_marts.demo import write_demo_inputs

EXAMPLES = sorted(path for path in (PROJECT / "tests" / "examples").iterdir() if path.is_dir())


def build_and_compare(warehouse, spark, variables=None, tests=False):
    warehouse.build("--no-tests", variables=variables)
    spark.export()
    messages = spark.build(variables=variables, tests=tests)
    assert_same_marts(mart_rows(warehouse, spark))
    return messages


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_example(warehouse, spark, example):
    variables = example / "vars.json"
    warehouse.reset()
    warehouse.run("load", example / "input")
    build_and_compare(
        warehouse, spark, json.loads(variables.read_text()) if variables.exists() else None
    )


def test_demo_in_full_and_after_a_late_correction(warehouse, spark, tmp_path):
    write_demo_inputs(tmp_path)
    warehouse.reset()
    spark.reset()
    warehouse.run("load", tmp_path)
    build_and_compare(warehouse, spark, tests=True)

    warehouse.query(
        """
        update moex_raw.trades set quantity = quantity * 2 where trade_date = '2024-04-18';
        delete from moex_raw.trades where trade_date = '2024-04-23';
        update moex_raw.prices set close_price = close_price * 0.9, last_price = last_price * 0.9
        where trade_date = '2024-04-19' and instrument_id = 'SBER'
        """
    )
    messages = build_and_compare(warehouse, spark)
    assert messages["fifo_matches"] == "FROM 2024-04-18"
    assert "2024-04-23" not in spark.partitions("moex_private.fifo_matches")
