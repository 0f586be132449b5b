"""`explain` on the demo. Every query of every mart runs, so a renamed column fails here."""

import json
from decimal import Decimal

import pytest

from moex_marts.database import Database
from moex_marts.dbt_project.catalog import marts
from moex_marts.demo.trading import THIN_DAY
from moex_marts.errors import UserError
from moex_marts.explaining import as_page, explain_row, lists
from moex_marts.explaining.script import explained_marts, sections_of

ALL_ROWS = 100_000


@pytest.fixture(scope="module")
def connection(demo):
    with Database(demo.url, "test").connect() as connection:
        yield connection


@pytest.fixture(scope="module")
def explain(connection):
    def run(mart, *, has_indirect=False, **key):
        """The indirect lists are long, and few tests need them."""
        kept = (
            [s for s in sections_of(mart) if s.kind != "indirect"]
            if mart in explained_marts()
            else []
        )
        with pytest.MonkeyPatch.context() as patch:
            if not has_indirect:
                patch.setattr("moex_marts.explaining.answer.sections_of", lambda _: kept)
            given = [(name, str(value)) for name, value in key.items()]
            return explain_row(connection, mart, given, 50 if has_indirect else ALL_ROWS)

    return run


def keys_of(demo, name, condition="true"):
    mart = marts()[name]
    columns = ", ".join(mart.key)
    rows = f"{mart.schema}.{name} where {condition}"
    return demo.query(f"select {columns} from {rows} order by ({columns}) desc limit 100")


def rows_of(parts, title):
    direct = (part for part in parts if not part.is_indirect)
    return [row for part in direct if part.title.startswith(title) for row in part.rows]


@pytest.mark.parametrize("mart", explained_marts())
def test_a_row_has_a_rule_steps_and_inputs_with_files(demo, explain, mart):
    answer = explain(mart, has_indirect=True, **keys_of(demo, mart)[0])
    assert ("«" in answer.rule.title or "own" in answer.rule.title) and answer.rule.note
    files = [(p.title.split()[0], row["loaded_from"]) for p in answer.inputs for row in p.rows]
    assert files and all(file.endswith(f"/{table}.csv") for table, file in files)
    assert ("STEP 1" in as_page(answer)) == (not mart.endswith("_directory"))


@pytest.mark.parametrize("mart", explained_marts())
def test_an_unknown_key_is_offered_the_nearest(demo, explain, mart):
    key = keys_of(demo, mart)[0]
    name, known = list(key.items())[-1]
    wrong = "2024-05-04" if name == "trade_date" else f"{known}'; --"
    with pytest.raises(UserError, match=f"has no row with(.|\n)*nearest {name}: .*{known}"):
        explain(mart, **key | {name: wrong})


def test_net_volume_is_the_sum_of_its_persons_and_of_its_trades(demo, explain):
    for key in keys_of(demo, "net_volume_daily", "trade_date = '2024-04-30'"):
        answer = explain("net_volume_daily", **key)
        persons = rows_of(answer.steps, "The persons of the group")
        trades = [trade for trade in rows_of(answer.inputs, "trades") if not trade["is_cancelled"]]
        traded = sum(t["quantity"] if t["side"] == "buy" else -t["quantity"] for t in trades)
        assert sum(p["net_volume"] for p in persons) == traded == answer.row["net_volume"]
        assert len(persons) == answer.row["client_count"]


def test_a_persons_days_are_those_of_the_window(demo, explain):
    for key in keys_of(demo, "net_volume_clients", "product = 'SBER'")[:60:12]:
        answer = explain("net_volume_clients", **key)
        (totals,) = rows_of(answer.steps, "The window's totals")
        days = rows_of(answer.steps, "The person's days in all equities")
        assert len(days) == totals["active_days"]
        assert sum(day["volume"] for day in days) == totals["volume"]


def test_a_withheld_day_shows_the_group_that_is_too_small(explain):
    answer = explain("net_volume_daily", trade_date=THIN_DAY, product="GAZP", client_group="BASE_R")
    counts = {
        r["client_group"]: r["client_count"] for r in rows_of(answer.steps, "The day is with")
    }
    assert answer.row is None and counts["BASE_H"] < 20 <= counts["BASE_R"]


def test_a_holding_is_the_sum_of_its_holders(demo, explain):
    for key in keys_of(demo, "peoples_portfolio_daily", "trade_date = '2024-04-30'"):
        answer = explain("peoples_portfolio_daily", **key)
        holders = [p for p in rows_of(answer.steps, "Each person's") if p["running_units"] > 0]
        quantity = sum(holder["running_units"] / holder["units_per_share"] for holder in holders)
        assert abs(quantity - answer.row["quantity"]) < Decimal("1e-9")
        assert len(holders) == answer.row["holder_count"]
        assert bool(rows_of(answer.inputs, "fx_rates")) == (answer.row["currency"] != "RUB")


def test_a_review_is_the_sum_of_its_lots(demo, explain):
    for key in keys_of(demo, "pnl_reviews", "total_pnl is not null"):
        answer = explain("pnl_reviews", **key)
        for title, figure in (("The matches", "realized_pnl"), ("The open lots", "unrealized_pnl")):
            total = sum(lot["pnl"] for lot in rows_of(answer.steps, title))
            assert abs(total - answer.row[figure]) <= Decimal("0.005")


def test_a_portfolio_is_the_sum_of_its_positions_and_names_its_doubts(demo, explain):
    for key in keys_of(demo, "margin_portfolios", "portfolio_value is not null")[:20]:
        answer = explain("margin_portfolios", **key)
        values = [row["counted_value"] for row in rows_of(answer.steps, "Their values")]
        assert abs(sum(values) - answer.row["portfolio_value"]) <= Decimal("0.005") * len(values)
        doubts = sorted({row["check_name"] for row in rows_of(answer.doubts, "")})
        assert ", ".join(doubts) == (answer.row["doubts"] or "")


def test_a_days_result_follows_from_its_steps(demo, explain):
    changed = "realized_pnl != 0 and position_quantity != 0 and day_pnl is not null"
    keys = keys_of(demo, "positions_daily", f"trade_date = '2024-04-30' and {changed}")[::10]
    for key in keys:
        answer = explain("positions_daily", **key)
        today, *before = rows_of(answer.steps, "The result")
        realized = sum(
            match["realized_pnl"] for match in rows_of(answer.steps, "The day's matches")
        )
        change = today["unrealized_pnl"] - sum(row["unrealized_pnl"] for row in before)
        assert abs(realized + change - answer.row["day_pnl"]) <= Decimal("0.005")
        (lots,) = rows_of(answer.steps, "What the open lots cost")
        worth = (
            answer.row["position_quantity"] * lots["share_value"] * (lots["shares_restated"] or 1)
        )
        unrealized = worth - lots["open_cost"] * lots["cost_unit_value"]
        assert abs(unrealized - answer.row["unrealized_pnl"]) <= Decimal("0.005")
    assert len(keys) > 3


def test_a_trades_value_follows_from_its_step(demo, explain):
    for key in keys_of(demo, "valued_trades", "currency != 'RUB'")[:3]:
        answer = explain("valued_trades", **key)
        (step,), (rate,) = rows_of(answer.steps, "What one"), rows_of(answer.inputs, "fx_rates")
        value = step["quantity"] * step["price"] * rate["rate"] / rate["nominal"]
        assert abs(value - answer.row["value_rub"]) <= Decimal("0.005")


def test_a_cut_list_comes_with_the_query_for_all_of_it(demo, installed, explain):
    key = keys_of(demo, "net_volume_daily")[0]
    words = [f"{name}={value}" for name, value in key.items()]
    printed = installed.run("explain", "--demo", "net_volume_daily", *words, "--rows", 2, "--json")
    trades, *others = json.loads(printed.stdout)["inputs"]
    assert all(part["is_indirect"] for part in others)
    assert "trading_days (indirect)" in [part["title"] for part in others]
    assert trades["is_cut"] and len(trades["rows"]) == 2
    assert demo.query(trades["query"]) == explain("net_volume_daily", **key).inputs[0].rows


def test_a_slow_list_is_given_up_and_the_next_one_runs(connection, monkeypatch):
    monkeypatch.setattr(lists, "USUAL_MILLISECONDS", 1)
    with connection.transaction():
        slow = lists.Lister(connection, None).part("", "", "select pg_sleep(600)")
        assert slow.is_cut and not slow.rows
        assert connection.execute("show statement_timeout").fetchone() == ("0",)


@pytest.mark.parametrize(
    ("mart", "key", "message"),
    [
        (None, {}, "Which mart to explain.*margin_portfolios"),
        ("pnl_review", {}, "Did you mean pnl_reviews"),
        ("pnl_reviews", {"review": "MEMBER"}, "Did you mean review_id"),
        ("pnl_reviews", {"review_id": "MEMBER"}, "Give instrument_id too(.|\n)*instrument_id=SBER"),
        ("valued_trades", {"trade_id": "1.5"}, "must be a whole number"),
        ("peoples_portfolio_totals", {"trade_date": "April"}, "must be a date"),
    ],
)
def test_a_wrong_request_lists_the_choices(explain, mart, key, message):
    with pytest.raises(UserError, match=message):
        explain(mart, **key)
