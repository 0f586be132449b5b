"""The worked examples, the cases and the demo give the same marts on both engines.

test_thrift.py has the example of net volume.
"""

import csv
from collections import defaultdict

import pytest
from engines import build_and_compare
from support.warehouse import PROJECT

from moex_marts.demo import write_demo_inputs

# Their accounts and instruments differ, so the cases share one book. The first part ends on the eve
# of a working Saturday, and the second at the New Year.
CASE_STEPS = [
    ["disagreeing_inputs/1", "instrument_kinds/1", "calendar_edge/1", "calendar_edge/2"],
    ["disagreeing_inputs/2", "calendar_edge/3"],
]


@pytest.fixture(autouse=True)
def empty(warehouse, spark):
    """A build remembers which inputs have had rows."""
    warehouse.reset()
    spark.reset()


def joined_inputs(folders):
    tables = defaultdict(list)
    for folder in folders:
        for path in (PROJECT / "tests" / "cases" / folder).glob("*.csv"):
            with path.open(newline="", encoding="utf-8") as file:
                for row in csv.DictReader(file):
                    given = {name: value for name, value in row.items() if value}
                    if given not in tables[path.stem]:
                        tables[path.stem].append(given)
    return tables


@pytest.mark.parametrize(("example", "family"), [("fifo_edges", "pnl"), ("margin_quik", "margin")])
def test_example(warehouse, spark, example, family):
    warehouse.run("load", PROJECT / "tests" / "examples" / example / "input")
    build_and_compare(warehouse, spark, family)


def test_cases_in_full_and_on_later_days(warehouse, spark):
    for folders in CASE_STEPS:
        warehouse.load(**joined_inputs(folders))
        build_and_compare(warehouse, spark, variables={"margin_rules": "by_date"})


def test_demo_in_full_and_after_a_late_correction(warehouse, spark, tmp_path):
    write_demo_inputs(tmp_path)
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
