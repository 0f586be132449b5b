"""The book of book.py: a full build, a daily one, and then builds that fail."""

import re
from decimal import Decimal
from types import SimpleNamespace

import book
import pytest
from book import CORRECTED_DAY, EMPTIED_DAY, VARIABLES
from dbt.adapters.spark.session import Cursor
from engines import Rows, assert_same_marts, comparable, mart_rows, table_rows

MATCHES = "moex_private.fifo_matches"
EVENT_WARNINGS = "moex_work.int_pnl__event_warnings"
FILLED_MARTS = {
    "FIFO": ["fifo_matches", "pnl_reviews"],
    "QUIK": ["margin_portfolios", "margin_buying_power"],
    "DISAGREEING": ["data_quality_issues", "fifo_matches", "margin_portfolios"],
    "KINDS": ["fifo_matches", "margin_costs", "margin_portfolios"],
    "CALENDAR": ["margin_breaches", "pnl_daily"],
    "RANDOM": [
        *("fifo_matches", "fifo_open_lots", "pnl_daily"),
        *("pnl_reviews", "pnl_review_lots", "position_mismatches"),
    ],
}


def build_both(warehouse, spark, tests):
    warehouse.build("--no-tests", variables=VARIABLES)
    spark.export()
    return SimpleNamespace(
        messages=spark.build(tests=tests, variables=VARIABLES),
        marts=mart_rows(warehouse, spark) | table_rows(warehouse, spark, EVENT_WARNINGS),
        days=spark.partitions(MATCHES),
    )


def assert_same(marts):
    assert_same_marts(
        {name: Rows(*map(book.with_random_rows_rounded, rows)) for name, rows in marts.items()}
    )


def private_rows(build, mart):
    return build.marts[f"moex_private.{mart}"].spark


@pytest.fixture(scope="module")
def full(warehouse, spark, tmp_path_factory):
    book.load(warehouse, tmp_path_factory.mktemp("demo"))
    return build_both(warehouse, spark, tests=True)


@pytest.fixture(scope="module")
def daily(warehouse, spark, full):
    book.add_days_and_correct(warehouse)
    return build_both(warehouse, spark, tests=False)


def test_a_full_build_gives_the_same_marts(full):
    assert_same(full.marts)
    assert not [name for name, rows in full.marts.items() if not rows.spark]


@pytest.mark.parametrize("part", FILLED_MARTS)
def test_each_part_reaches_its_marts(full, part):
    for mart in FILLED_MARTS[part]:
        assert any(book.is_of(part, row) for row in private_rows(full, mart)), mart


def test_clearing_rates_count_beside_the_brokers_list(full):
    rows = private_rows(full, "margin_portfolios")
    # Of the demo, and of a case.
    assert {"MARGIN-001", "KINDS.COEFFICIENT"} <= {
        row["client_id"] for row in rows if row["initial_margin"]
    }


@pytest.mark.parametrize(
    ("part", "example", "mart"),
    [
        ("FIFO", "fifo_edges", "moex_marts.peoples_portfolio_daily"),
        ("FIFO", "fifo_edges", "moex_private.pnl_reviews"),
        ("QUIK", "margin_quik", "moex_private.margin_buying_power"),
        ("QUIK", "margin_quik", "moex_private.margin_portfolios"),
    ],
)
def test_the_examples_keep_their_worked_figures(full, part, example, mart):
    def agrees(value, text):
        return value == Decimal(text) if isinstance(value, Decimal) else str(value) == text

    for row in book.rows_of(book.EXAMPLES / example / "expected" / f"{mart}.csv"):
        expected = book.named(part, row)
        assert any(
            all(agrees(built[column], text) for column, text in expected.items())
            for built in full.marts[mart].spark
        ), expected


def test_later_days_and_a_correction_give_the_same_marts(full, daily):
    assert_same(daily.marts)
    assert "CALENDAR.NEW_YEAR" in {
        row["client_id"] for row in private_rows(daily, "margin_breaches")
    }
    assert daily.messages["fifo_matches"] == f"FROM {CORRECTED_DAY}"
    assert EMPTIED_DAY in full.days and EMPTIED_DAY not in daily.days


def test_children_hear_of_a_change_whose_state_was_not_saved(warehouse, spark, daily):
    execute = Cursor.execute

    def failing(cursor, sql, *parameters):
        if re.search(r"alter table \S+int_moex__share_epochs set tblproperties", sql):
            raise RuntimeError("cut off")
        execute(cursor, sql, *parameters)

    warehouse.query("update moex_raw.splits set shares_after = 5 where instrument_id = 'FIFO.SPL'")
    spark.export()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Cursor, "execute", failing)
        assert "cut off" in str(spark.build("fifo_matches", variables=VARIABLES, check=False))

    spark.build("fifo_matches", variables=VARIABLES)
    warehouse.build("--no-tests", "--select", "fifo_matches", variables=VARIABLES)
    matches = table_rows(warehouse, spark, MATCHES)
    assert_same(matches)
    assert comparable(matches[MATCHES].spark) != comparable(daily.marts[MATCHES].spark)


def test_an_overflow_is_an_error_and_the_old_rows_stay(warehouse, spark, daily):
    """Any model on the way to the mart may be the first to meet it."""
    before = spark.query(f"select * from {MATCHES}")
    warehouse.query(
        "update moex_raw.trades set quantity = 1e20 "
        "where instrument_id = 'KINDS.LINKER' and side = 'sell'"
    )
    spark.export()
    messages = spark.build("fifo_matches", variables=VARIABLES, check=False)

    assert any("NUMERIC_VALUE_OUT_OF_RANGE" in str(message) for message in messages.values())
    assert comparable(spark.query(f"select * from {MATCHES}")) == comparable(before)
