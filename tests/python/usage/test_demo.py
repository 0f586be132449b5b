"""The demo shows every kind of figure, and keeps away from the user's data."""

from support import awkward

from moex_marts.dbt_project.catalog import marts
from moex_marts.demo import incidents
from moex_marts.demo.market import SPLIT_DAY
from moex_marts.demo.trading import THIN_DAY


def test_loaded_data_and_marts_are_left_alone(loaded, demo):
    mine = awkward.inputs()
    clients = loaded.query("select client_id from moex_raw.clients")
    assert {row["client_id"] for row in clients} == {row["client_id"] for row in mine["clients"]}
    assert len(loaded.query("select 1 from moex_raw.trades")) == len(mine["trades"])
    reviews = loaded.query("select review_id from moex_private.pnl_reviews")
    assert {row["review_id"] for row in reviews} == {row["review_id"] for row in mine["reviews"]}
    assert not demo.query("select 1 from moex_raw.clients where client_id = '007'")


def test_every_mart_has_rows(demo):
    for mart in marts().values():
        if mart.name not in ("data_quality_issues", "restatements"):
            assert demo.query(f"select 1 from {mart.schema}.{mart.name} limit 1"), mart.name
    assert "synthetic" in demo.output


def test_all_products_publish_and_a_day_is_withheld(demo):
    query = "select distinct product from moex_marts.net_volume_daily where trade_date = %s"
    products = {"SBER", "GAZP", "USDRUB", "Si", "RI"}
    assert {row["product"] for row in demo.query(query, ["2024-03-20"])} == products
    assert {row["product"] for row in demo.query(query, [THIN_DAY])} == products - {"GAZP"}


def test_all_five_formulas_occur(demo):
    rows = demo.query("select formula, sign(open_quantity) as side from moex_private.pnl_reviews")
    expected = {("R", 0), ("CU", 1), ("CU", -1), ("EU", 1), ("EU", -1)}
    assert {(row["formula"], row["side"]) for row in rows} == expected


def test_all_four_statuses_occur_on_the_last_day(demo):
    rows = demo.query(
        "select status from moex_private.margin_portfolios where as_of_date = '2024-04-30'"
    )
    assert {row["status"] for row in rows} == {"normal", "restriction", "demand", "closing"}


def test_a_lot_crosses_the_split(demo):
    (lot,) = demo.query(
        "select * from moex_private.pnl_review_lots "
        "where review_id = 'CLOSED' and instrument_id = 'GMKN'"
    )
    assert lot["opened_on"] < SPLIT_DAY <= lot["closed_on"]
    assert lot["quantity"] == 4 * 100


def test_every_kind_of_event_occurs(demo):
    rows = demo.query("""
        select open_event as event from moex_private.fifo_open_lots
        union select close_event from moex_private.fifo_matches""")
    opening = {"transfer_in", "opening_short", "conversion_in"}
    assert {row["event"] for row in rows} == {
        None,
        "transfer_out",
        "conversion_out",
        "expiry",
    } | opening
    rows = demo.query("select client_id, instrument_id from moex_private.position_mismatches")
    assert rows == [{"client_id": incidents.STALE_PRICE, "instrument_id": incidents.HALTED}]


def test_the_risk_desk_has_breaches_and_a_doubt(demo):
    breaches = demo.query("select * from moex_private.margin_breaches")
    by_account = {row["client_id"]: row for row in breaches}
    assert str(by_account[incidents.NEW_BREACH]["started_on"]) == "2024-04-30"
    assert by_account[incidents.ENDED_BREACH]["ended_on"]
    assert any(row["is_overdue"] and not row["ended_on"] for row in breaches)
    query = (
        "select distinct client_id, doubts from moex_private.margin_portfolios where doubts != ''"
    )
    assert demo.query(query) == [{"client_id": incidents.STALE_PRICE, "doubts": "stale_price"}]
