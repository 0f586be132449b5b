"""A correction redoes only what it touches, and each figure that it changes is recorded."""

import json
from datetime import date, timedelta

import openpyxl
import pytest
from support.freshness import stale_tables, target_dir

pytestmark = pytest.mark.long

MON, TUE, WED, THU, FRI = (date(2025, 2, day) for day in (3, 4, 5, 6, 7))
NEXT_TUE = date(2025, 2, 11)
# An id that would break a list of ids, or the query around it, if it were not kept as text.
ODD = 'O\'Neil "Jr", {a}\\b $$ %s'
VARIABLES = {"net_volume_min_clients": 0}
NOT_A_PARENT = "moex_private.pnl_daily"


def trade(trade_id, client, instrument, day, side, quantity, price=100):
    return {
        "trade_id": trade_id,
        "client_id": client,
        "instrument_id": instrument,
        "trade_date": day,
        "side": side,
        "quantity": quantity,
        "price": price,
        "board_id": "TQBR",
    }


def closes(*days):
    return [
        {"trade_date": day, "instrument_id": name, "close_price": 100}
        for day in days
        for name in ("SBER", "AAA")
    ]


def balances(*days, roubles=-5000):
    return [
        {"as_of_date": day, "client_id": "SMALL", "asset_id": asset, "quantity": quantity}
        for day in days
        for asset, quantity in (("RUB", roubles), ("AAA", 100))
    ]


def review(name):
    period = {"period_start": MON, "period_end": TUE, "report_date": WED}
    return {"review_id": name, "agent_type": "client", "agent_id": ODD, **period}


def build(warehouse, *arguments, **variables):
    """Returns what the build restated: {(mart, row_key, column): row}."""
    warehouse.build("--no-tests", *arguments, variables=VARIABLES | variables)
    run = json.loads((target_dir(warehouse) / "run_results.json").read_text())
    rows = warehouse.query(
        "select * from moex_private.restatements where invocation_id = %s",
        [run["metadata"]["invocation_id"]],
    )
    restated = {(row["mart"], row["row_key"], row["column_name"]): row for row in rows}
    assert len(restated) == len(rows)
    return restated


def values(row):
    return row["change"], *(row[each] and float(row[each]) for each in ("old_value", "new_value"))


def shift_unnoticed(warehouse, amount):
    """Falsifies two rows behind the build's back. They stay false unless they are recomputed."""
    warehouse.query(f"""
        set moex_marts.building = 'pnl_daily';
        update {NOT_A_PARENT} set position_quantity = position_quantity + {amount}
        where trade_date = '{TUE}' and (client_id = 'LARGE' or instrument_id = 'SBER')
    """)


@pytest.fixture(scope="module")
def mornings(warehouse):
    """One history, as the restatements of each build and what was seen between them."""
    seen = {}
    person = {"client_type": "individual", "is_resident": True}
    share = {"instrument_type": "share", "currency": "RUB"}
    rates = {"effective_date": MON, "risk_level": 1, "rate_long": "0.36", "rate_short": "0.44"}
    warehouse.load(
        clients=[{"client_id": name, **person} for name in ("ROBOT", "LARGE", "SMALL", ODD)],
        instruments=[{"instrument_id": name, **share} for name in ("SBER", "AAA")],
        order_counts=[
            {"trade_date": MON, "client_id": "ROBOT", "instrument_id": "SBER", "order_count": 9000}
        ],
        trades=[
            trade(1, "LARGE", "SBER", MON, "buy", 600_000),
            trade(2, ODD, "AAA", MON, "buy", 10, 90),
            trade(3, "ROBOT", "SBER", TUE, "buy", 1),
            trade(4, "LARGE", "SBER", TUE, "buy", 2),
            trade(5, ODD, "SBER", TUE, "buy", 3),
            trade(6, "LARGE", "AAA", TUE, "buy", 5),
        ],
        prices=closes(MON, TUE, WED),
        balances=balances(MON, TUE, WED),
        broker_rates=[{"asset_id": "AAA", **rates}],
        reviews=[review("OLD")],
    )
    seen["first"] = build(warehouse)

    shift_unnoticed(warehouse, 1000)
    versions = "select xmin, client_id, instrument_id, trade_date from moex_work.int_pnl__trades"
    seen["versions before"] = warehouse.query(versions)
    warehouse.load(
        trades=[trade(7, ODD, "AAA", TUE, "sell", 4, 110), trade(8, "SMALL", "AAA", THU, "buy", 1)],
        prices=closes(THU),
        balances=[*balances(THU), *balances(TUE, roubles=-6000)],
        reviews=[review("NEW")],
    )
    seen["late"] = build(warehouse)
    seen["versions after"] = warehouse.query(versions)
    seen["falsified"] = warehouse.query(
        f"select * from {NOT_A_PARENT} where trade_date = '{TUE}' and position_quantity > 1000"
    )
    shift_unnoticed(warehouse, -1000)
    seen["stale"] = stale_tables(warehouse)

    warehouse.query("delete from moex_raw.trades where trade_id = 3")
    warehouse.load(reviews=[review("NEW") | {"period_end": THU, "report_date": FRI}])
    seen["edit and variable"] = build(warehouse, margin_rules=2019)

    warehouse.load(trades=[trade(3, "ROBOT", "SBER", TUE, "buy", 1)])
    seen["refresh"] = build(warehouse, "--full-refresh", margin_rules=2019)
    seen["all"] = warehouse.query("select * from moex_private.restatements")

    for table, day in (
        ("trades", "trade_date"),
        ("prices", "trade_date"),
        ("balances", "as_of_date"),
    ):
        warehouse.query(f"delete from moex_raw.{table} where {day} = %s", [THU])
    selection = ("--select", "margin_portfolios peoples_portfolio_daily")
    seen["day deleted"] = build(warehouse, *selection, margin_rules=2019)
    warehouse.load(prices=closes(THU, NEXT_TUE), balances=balances(THU, NEXT_TUE, roubles=-7000))
    seen["day reloaded"] = build(warehouse, *selection, margin_rules=2019)

    # Orders make a trading day of a day that had no data.
    order = {"trade_date": FRI, "instrument_id": "AAA", "client_id": "SMALL", "board_id": "TQBR"}
    warehouse.load(orders=[order | {"order_id": 1}])
    seen["new trading day"] = build(warehouse, "--select", "peoples_portfolio", margin_rules=2019)
    return seen


def test_a_late_trade_redoes_its_own_account_and_instrument_only(mornings):
    assert {(row["client_id"], row["instrument_id"]) for row in mornings["falsified"]} == {
        ("ROBOT", "SBER"),
        ("LARGE", "SBER"),
        ("LARGE", "AAA"),
        (ODD, "SBER"),
    }
    assert mornings["stale"] == []


def test_rows_that_did_not_change_are_not_rewritten(mornings):
    assert len(mornings["versions before"]) == 6
    assert all(row in mornings["versions after"] for row in mornings["versions before"])


def test_a_first_build_a_new_day_and_a_new_review_restate_nothing(mornings):
    assert mornings["first"] == {}
    assert not [key for _, key, _ in mornings["late"] if str(THU) in key or "NEW" in key]


def test_a_changed_figure_is_recorded_with_its_load(mornings):
    late = mornings["late"]
    holding = late["peoples_portfolio_daily", f"trade_date={WED}, instrument_id=AAA", "value_rub"]
    assert values(holding) == ("changed", 15 * 100, 11 * 100)
    assert "trades.csv" in holding["cause"] and "balances.csv" not in holding["cause"]

    result = late["pnl_reviews", "review_id=OLD, instrument_id=AAA", "total_pnl"]
    assert values(result) == ("changed", 10 * 10, 4 * 20 + 6 * 10)

    value = late["margin_portfolios", f"as_of_date={TUE}, client_id=SMALL", "portfolio_value"]
    assert values(value) == ("changed", 5000, 4000)
    assert "balances.csv" in value["cause"]
    assert {key for mart, key, _ in late if mart == "margin_portfolios"} == {value["row_key"]}


def test_a_day_that_becomes_withheld_is_recorded_with_the_user(mornings):
    key = f"trade_date={TUE}, product=SBER, client_group=BASE_I"
    row = mornings["edit and variable"]["net_volume_daily", key, "net_volume"]
    assert values(row) == ("vanished", 2, None)
    assert row["cause"].startswith("delete ") and "(trades, by moex)" in row["cause"]


def test_a_review_that_moves_to_the_newest_day_is_changed_and_does_not_vanish(mornings):
    restated = mornings["edit and variable"]
    changes = {
        (column, row["change"], row["old_value"], row["new_value"])
        for (_, key, column), row in restated.items()
        if key == "review_id=NEW, instrument_id=AAA"
    }
    assert {change for _, change, _, _ in changes} == {"changed"}
    assert ("period_end", "changed", str(TUE), str(THU)) in changes


def test_a_changed_variable_is_named(mornings):
    key = f"as_of_date={MON}, client_id=SMALL"
    row = mornings["edit and variable"]["margin_portfolios", key, "minimum_margin"]
    # 1 - sqrt(1 - 0.36) of 10,000, and then half of 0.36.
    assert values(row) == ("changed", 2000, 1800)
    assert row["cause"] == "variable margin_rules: 2014 -> 2019"


def test_a_full_refresh_keeps_the_record_and_adds_what_it_changed(mornings):
    key = f"trade_date={TUE}, product=SBER, client_group=BASE_I"
    row = mornings["refresh"]["net_volume_daily", key, "net_volume"]
    assert values(row) == ("appeared", None, 2)
    assert "trades.csv" in row["cause"]
    assert not {"margin_portfolios", "pnl_reviews"} & {mart for mart, _, _ in mornings["refresh"]}
    builds = ("late", "edit and variable", "refresh")
    assert len(mornings["all"]) == sum(len(mornings[each]) for each in builds)


@pytest.mark.parametrize(
    ("mart", "rest_of_key", "column", "old", "new"),
    [
        ("margin_portfolios", "as_of_date={}, client_id=SMALL", "portfolio_value", 5000, 3000),
        ("peoples_portfolio_daily", "trade_date={}, instrument_id=AAA", "value_rub", 1200, 1100),
    ],
)
def test_a_last_day_that_is_deleted_and_loaded_again_comes_back(
    mornings, mart, rest_of_key, column, old, new
):
    figure = mart, rest_of_key.format(THU), column
    assert values(mornings["day deleted"][figure]) == ("vanished", old, None)
    assert values(mornings["day reloaded"][figure]) == ("appeared", None, new)
    assert "prices.csv" in mornings["day reloaded"][figure]["cause"]
    assert not [key for _, key, _ in mornings["day reloaded"] if str(NEXT_TUE) in key]


def test_a_row_that_came_through_the_calendar_names_its_load(mornings):
    key = f"trade_date={FRI}, instrument_id=AAA"
    row = mornings["new trading day"]["peoples_portfolio_daily", key, "value_rub"]
    assert values(row) == ("appeared", None, 1100)
    assert row["cause"].startswith("load ") and "orders.csv" in row["cause"]


def test_explain_knows_which_marts_a_selection_has_left_behind(warehouse, mornings):
    def is_behind(*row):
        return json.loads(warehouse.run("explain", *row, "--json").stdout)["has_newer_inputs"]

    assert is_behind("margin_portfolios", f"as_of_date={TUE}", "client_id=SMALL")
    assert not is_behind("peoples_portfolio_daily", f"trade_date={TUE}", "instrument_id=AAA")


def test_restatements_are_described_and_can_be_exported(warehouse, mornings, tmp_path):
    query = "select col_description('moex_private.restatements'::regclass, 8) as about"
    assert "причина" in warehouse.query(query)[0]["about"]
    (stored,) = warehouse.query("""
        select count(*), min(restated_at at time zone 'Europe/Moscow') as first
        from moex_private.restatements where mart = 'pnl_reviews'
    """)
    path, day = tmp_path / "restatements.xlsx", stored["first"].date()
    warehouse.run(
        "export", "restatements", "-o", path, "--where", "mart=pnl_reviews", "--from", day
    )
    header, *rows = openpyxl.load_workbook(path)["restatements"].values
    assert (header[0], len(rows)) == ("restated_at", stored["count"])
    assert abs(rows[0][0] - stored["first"]) < timedelta(seconds=1)
    earlier = warehouse.run("export", "restatements", "-o", path, "--to", day - timedelta(1))
    assert "empty" in earlier.stderr


def test_a_model_that_follows_keys_runs_after_they_are_found(warehouse, mornings):
    manifest = json.loads((target_dir(warehouse) / "manifest.json").read_text())

    def after(name):
        found = {f"model.moex_marts.{name}"}
        while more := {child for each in found for child in manifest["child_map"][each]} - found:
            found |= more
        return found

    metas = {name: node["config"].get("meta", {}) for name, node in manifest["nodes"].items()}
    keyed = {
        name
        for name, meta in metas.items()
        if meta.get("refresh") == "by_date" and meta["key_columns"]
    }
    assert len(keyed) > 20 and keyed <= after("int_moex__input_keys")
    by_account = {
        name for name in keyed if {"client_id", "golden_id"} & {*metas[name]["key_columns"]}
    }
    assert by_account <= after("int_moex__account_starts")


def test_holders_too_many_to_list_are_redone_when_their_rows_are_deleted(warehouse):
    warehouse.reset()
    accounts = [f"C{number}" for number in range(2600)]
    days = [date(2025, 2, day) for day in (3, 10, 17, 18)]
    warehouse.load(
        clients=[
            {"client_id": name, "client_type": "legal_entity", "is_resident": True}
            for name in accounts
        ],
        instruments=[
            {"instrument_id": name, "instrument_type": "share", "currency": "RUB"}
            for name in ("SBER", "AAA")
        ],
        prices=closes(*days),
        balances=[row | {"client_id": name} for row in balances(*days) for name in accounts],
    )
    build(warehouse, "--select", "margin_portfolios")
    warehouse.query("delete from moex_raw.balances where asset_id = 'AAA'")
    build(warehouse, "--select", "margin_portfolios")
    assets = warehouse.query("select distinct total_assets from moex_private.margin_portfolios")
    assert assets == [{"total_assets": -5000}]
