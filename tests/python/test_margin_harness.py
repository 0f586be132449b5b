"""`moex-marts margin`, its Python API, and the SQL functions. The tests before `built` run on an
empty database."""

import json
import shutil
from decimal import Decimal

import psycopg
import pytest
from support.warehouse import PROJECT

from moex_marts import paths
from moex_marts.dbt_project import compiled, files
from moex_marts.errors import UserError
from moex_marts.margin import (
    AssetSpec,
    OrderSpec,
    PortfolioSpec,
    open_desk,
    read_portfolio,
)

# The first QUIK example.
EXAMPLE = """
assets:
  - {asset_id: RUB, quantity: 100000}
  - {asset_id: MGNT, quantity: 75, price: 8460, rate_long: 0.5}
  - {asset_id: MSNG, quantity: 70000, price: 0.7655}
  - {asset_id: SBER, quantity: -50, price: 67.10, rate_long: 0.5, rate_short: 0.5625}
"""


@pytest.fixture(scope="module")
def desk(warehouse):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MOEX_MARTS_HOME", str(warehouse.home))
        patch.delenv("MOEX_MARTS_URL", raising=False)
        with open_desk() as desk:
            yield desk


@pytest.fixture
def example(tmp_path):
    (tmp_path / "example.yml").write_text(EXAMPLE)
    return tmp_path / "example.yml"


@pytest.fixture(scope="module")
def built(warehouse):
    warehouse.run("load", PROJECT / "tests" / "examples" / "margin_quik" / "input")
    pair = {"instrument_id": "USDRUB", "instrument_type": "fx_pair", "currency": "RUB"}
    foreign = {"instrument_id": "O'HARA%", "instrument_type": "foreign_share", "currency": "USD"}
    warehouse.load(
        instruments=[pair | {"lot_size": 1000, "underlying_id": "USD"}, foreign | {"lot_size": 1}],
        prices=[{"trade_date": "2014-03-27", "instrument_id": "O'HARA%", "last_price": 10}],
        fx_rates=[{"rate_date": "2014-03-27", "currency": "USD", "source": "market", "rate": 35}],
    )
    warehouse.build("--select", "margin", "--no-tests")
    return warehouse


def as_json(warehouse, *arguments):
    return json.loads(warehouse.run("margin", *arguments, "--json").stdout)


def geared(quantity, cash, **rates):
    return PortfolioSpec([AssetSpec("RUB", cash), AssetSpec("X", quantity, price=100, **rates)])


def test_rates_follow_from_a_clearing_rate(desk):
    # Over eight days the conversion is a square root: 1 - sqrt(0.64) and sqrt(1.69) - 1.
    rates = {r.risk_level: r for r in desk.rates("0.36", "0.69", 8)}
    assert {level: (str(r.rate_long), str(r.rate_short)) for level, r in rates.items()} == {
        1: ("0.36", "0.69"),
        3: ("0.2", "0.3"),
        5: ("0.2", "0.3"),
        8: ("0.36", "0.69"),
    }
    assert (rates[1].min_rate_long, rates[1].min_rate_short) == (Decimal("0.2"), Decimal("0.3"))


def test_the_leverage_examples_of_the_text(warehouse, desk):
    arguments = ["leverage", "--own-funds", 100000, "--rate", "0.52", "--min-rate", "0.29"]
    assert warehouse.run("margin", *arguments).stdout.split()[-3:] == ["192307", "92307", "37703"]
    short = desk.leverage(100000, "short", "0.56", "0.25")
    assert (short.position_value, short.own_funds_at_closing) == (178571, round(278571 * 0.2))


def test_a_file_gives_the_printed_portfolio(warehouse, example):
    summary = as_json(warehouse, "portfolio", example)["summary"]
    names = ["portfolio_value", "initial_margin", "minimum_margin", "sufficiency_level", "status"]
    assert [summary[n] for n in names] == ["731145.00", "319137.19", "186679.50", "4.11", "normal"]


def test_what_ifs(warehouse, desk, example):
    held = desk.described(read_portfolio(example))
    ordered, traded, shocked = desk.summaries(
        [
            held.with_order("buy", "MGNT", 100, 8000),
            held.with_trade("buy", "SBER", 50),
            held.with_shock("-0.1", "MGNT"),
        ]
    )
    # 75 x 460 lost on the way down, 175 x 8000 x 0.5, and the short's 1,887.19.
    assert (ordered.adjusted_margin, ordered.status) == (Decimal("736387.19"), "restriction")
    assert (traded.portfolio_value, traded.initial_margin) == (731145, 317250)
    assert shocked.portfolio_value == 731145 - 63450
    options = ["--trade", "buy:SBER:50", "--order", "buy:MGNT:1@7000", "--shock", "-10%"]
    summary = as_json(warehouse, "portfolio", example, *options)["summary"]
    assert (summary["portfolio_value"], summary["adjusted_margin"]) == ("667695.00", "312050.00")


@pytest.mark.parametrize(
    ("spec", "demand", "closing"),
    [
        # 1000 P - 32000 = 1000 P x 0.36, then x 0.2.
        (geared(1000, -32000, rate_long="0.36"), 50, 40),
        # 219700 - 1000 P = 1000 P x 0.69, then x 0.3.
        (geared(-1000, 219700, rate_short="0.69"), 130, 169),
        (geared(1000, 0, rate_long="0.36"), None, None),
    ],
)
def test_prices_at_which_demand_and_closing_begin(desk, spec, demand, closing):
    prices = [limit.price for limit in desk.price_limits(desk.described(spec), "X")]
    assert prices == pytest.approx([demand, closing], abs=Decimal("0.0001"))


def test_the_2025_rules(desk):
    asset = AssetSpec("X", 100, price=100, rate_long="0.96875", blocked_quantity=1)
    with open_desk(margin_rules=2025) as later:
        summary = later.evaluate(later.described(PortfolioSpec([asset]))).summary
    # 1 - (1 / 32) ^ 1.4 = 1 - 1 / 128.
    assert (summary.risk_category, summary.initial_margin) == ("knur", Decimal("9921.88"))
    assert (summary.minimum_margin, summary.npr1) == (Decimal("4960.94"), Decimal("-21.88"))


def test_the_2014_rules_leave_a_future_out_and_say_so(desk):
    held = desk.described(geared(5, 1000, asset_type="future", rate_long="0.1"))
    (summary,) = desk.summaries([held])
    assert (summary.initial_margin, summary.doubts) == (0, "futures_left_out")
    with pytest.raises(UserError, match="do not cover the future X"):
        held.with_trade("buy", "X", 1)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (geared(1, 0, rate_long="1.01"), "X: rate_long is 1.01, and must be from 0 to 1"),
        (geared(1, 0, rate_short=-1), "X: rate_short is -1, and must be 0 or more"),
        (geared(1, 0, rate_long="0.2", min_rate_long="0.3"), "must be from 0 to 0.2"),
        (geared(1, 0, rate_down=0, rate_up=0, horizon_days=0), "horizon_days is 0"),
        (geared(1, 0, rate_down="0.1"), "needs rate_down, rate_up and horizon_days"),
        (geared("NaN", 0), "X: quantity is 'NaN', and must be a number"),
        (PortfolioSpec([AssetSpec("X", 1)]), "X: price is missing"),
        (PortfolioSpec([AssetSpec("RUB"), AssetSpec("RUB")]), "more than once"),
        (PortfolioSpec([], [OrderSpec("buy", "X", 1)]), "Unknown asset 'X'"),
        (PortfolioSpec([], risk_level=5), "risk_level is 5, and for ksur"),
        (PortfolioSpec([], risk_category="knur"), "under these rules is one of"),
    ],
)
def test_a_bad_portfolio_is_refused(desk, spec, message):
    with pytest.raises(UserError, match=message):
        desk.described(spec)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("assets: [{asset_id: X, rate_lnog: 1}]", "asset 1: unknown key 'rate_lnog'"),
        ("assets: [{asset_id: X, price: 1, price: 2}]", "a key is repeated"),
        ("assets: [{quantity: 1}]", "asset_id is missing"),
        ("assets: [", "is not YAML or JSON"),
        ("", "must be a mapping"),
    ],
)
def test_a_bad_file_is_refused(example, text, message):
    example.write_text(text)
    with pytest.raises(UserError, match=message):
        read_portfolio(example)


def test_the_command_reports_an_error_without_a_traceback(warehouse):
    result = warehouse.run("margin", "rates", "--down", 0, "--up", 0, "--horizon", 0, check=False)
    assert result.returncode == 1
    assert result.stderr.startswith("Error:") and "horizon_days is 0" in result.stderr


def test_compiled_sql_is_kept_until_a_macro_changes(desk, monkeypatch, tmp_path):
    desk.rates(0, 0, 2)
    for name in ("analyses", "macros", "models", "seeds", "tests/data"):
        shutil.copytree(PROJECT / name, tmp_path / name)
    shutil.copy(PROJECT / "dbt_project.yml", tmp_path)
    monkeypatch.setattr(paths, "project_dir", lambda: tmp_path)
    monkeypatch.setattr(files, "fingerprint", files.fingerprint.__wrapped__)
    monkeypatch.setattr(compiled, "_compile", lambda *_: pytest.fail("dbt ran"))
    with open_desk() as again:
        assert again.rates(0, 0, 2)
    with (tmp_path / "macros" / "margin" / "rates.sql").open("a") as file:
        file.write("\n")
    with open_desk() as again, pytest.raises(pytest.fail.Exception, match="dbt ran"):
        again.rates(0, 0, 2)


def test_a_stored_client_can_be_asked_about_what_they_do_not_hold(built, desk):
    # E1 has 410,369.07 free, and neither of these has a rate.
    options = ["--client", "E1", "--instrument", "USDRUB", "--instrument", "O'HARA%"]
    rows = as_json(built, "portfolio", *options)["buying_power"]
    most = {r["instrument_id"]: (r["max_buy_quantity"], r["max_sell_quantity"]) for r in rows}
    assert (most["USDRUB"], most["O'HARA%"]) == (("11000", "0"), ("1172", "0"))
    assert most["SBER"] == ("11973", "10548")

    held = desk.stored("E1", also=["O'HARA%"]).with_trade("buy", "O'HARA%", 10)
    before, after = desk.summaries([held, held.with_shock(1, "USD")])
    assert after.total_assets - before.total_assets == 3500


@pytest.mark.parametrize(
    ("client", "also", "message"),
    [("NOBODY", [], "no snapshot of the client"), ("E1", ["TYPO"], "Unknown asset 'TYPO'")],
)
def test_an_unknown_client_or_asset_is_refused(built, desk, client, also, message):
    with pytest.raises(UserError, match=message):
        desk.stored(client, also=also)


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("d2_long(0.36, 8)", "0.2"),
        ("d2_long(1, 1)", "1"),
        ("d2_short(0.69, 8)", "0.3"),
        ("d1_long(0.2)", "0.36"),
        ("d1_short(0.25)", "0.5625"),
        ("knur_short(31)", "127"),
        ("min_rate_long(0.51)", "0.3"),
        ("min_rate_short(0.5625)", "0.25"),
        ("price_in_roubles(98, 10, 5, 2)", "1970"),
        ("counted_value(10, 5, null)", "0"),
        ("short_risk(-3355, 0.5625)", "1887.1875"),
        ("adjusted_long_risk(75, 8460, 100, 800000, 8000, 0.5)", "734500"),
        ("sufficiency_level(281145, 186679.50, 319137.19)", "0.71"),
        ("demand(281145, 319137.19)", "37992.19"),
        ("demand(null, 1)", None),
        ("max_buy_quantity(410369.07, -50, 69.16, 1, 0.5, 0.5625)", "11973"),
        ("max_sell_quantity(410369.07, -50, 69.16, 1, 0.5, 0.5625)", "10548"),
        ("carry_interest(36500, 0.1, 3, 365)", "30"),
    ],
)
def test_sql_functions(built, call, expected):
    value = built.query(f"select moex_private.margin_{call} as value")[0]["value"]
    assert value == (expected and Decimal(expected))


@pytest.mark.parametrize("call", ["d2_long(0.2, 0)", "d2_long(1.2, 2)", "min_rate_short(-0.1)"])
def test_sql_functions_refuse_an_argument_out_of_range(built, call):
    with pytest.raises(psycopg.errors.InvalidParameterValue, match="and must be"):
        built.query(f"select moex_private.margin_{call}")


def test_bad_margin_inputs_stop_the_build_and_are_named(built):
    day, before = "2014-03-28", built.query("select * from moex_private.margin_portfolios")
    house = {"effective_date": day, "clearing_house": "NCC", "rate_up": 0}
    built.load(
        instruments=[{"instrument_id": "PAIR", "instrument_type": "fx_pair", "currency": "RUB"}],
        balances=[
            {"as_of_date": day, "client_id": client, "asset_id": asset, "quantity": 1}
            for client, asset in [("E1", "SBR"), ("NOBODY", "RUB"), ("E1", "PAIR")]
        ],
        clearing_rates=[
            house | {"asset_id": "SBER", "rate_down": "1.01", "horizon_days": 2},
            house | {"asset_id": "MGNT", "rate_down": 1, "horizon_days": 0},
        ],
        risk_level_requests=[{"requested_on": day, "client_id": "E1", "risk_level": 2}],
    )
    assert built.build("--select", "margin", "--no-tests", check=False).returncode
    errors = built.query("select * from moex_private.data_quality_issues where severity = 'error'")
    assert sorted(row["check_name"] for row in errors) == [
        "non_positive_horizon_days",
        "rate_out_of_range",
        "unknown_base_currency",
        "unknown_client",
        "unknown_instrument",
        "unknown_risk_level",
    ]
    assert built.query("select * from moex_private.margin_portfolios") == before
