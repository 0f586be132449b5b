"""Random transfers, expiries and conversions give the same results on both engines."""

import random
from decimal import Decimal

from engines import Rows, assert_same_marts
from support.world import World

MARTS = [
    "fifo_matches",
    "fifo_open_lots",
    "pnl_daily",
    "pnl_reviews",
    "pnl_review_lots",
    "position_mismatches",
]


def to_four_places(rows):
    """A converted price that does not end has 16 places on PostgreSQL, and 10 on Spark."""

    def cut(value):
        return round(round(value, 7), 4) if isinstance(value, Decimal) else value

    return [{name: cut(value) for name, value in row.items()} for row in rows]


def test_results_with_events_are_the_same(warehouse, spark):
    warehouse.load(**World(random.Random(14), day_count=12).tables)
    warehouse.build("--no-tests", "--select", "pnl")
    spark.export()
    spark.build("pnl")
    queries = {name: f"select * from moex_private.{name}" for name in MARTS}
    queries["warnings"] = "select * from moex_work.int_pnl__event_warnings"
    assert_same_marts(
        {
            name: Rows(to_four_places(warehouse.query(sql)), to_four_places(spark.query(sql)))
            for name, sql in queries.items()
        }
    )
