"""`margin book`: a small synthetic book at new prices and rates. The rules go by date."""

import csv
import io
import json
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from support.warehouse import SAMPLES, needs_samples

from moex_marts.errors import UserError
from moex_marts.margin import open_desk, read_prices, read_rates

LONG_AGO, WED, FRI, MON = "2018-06-01", "2025-06-04", "2025-06-06", "2025-06-09"
BY_DATE = {"margin_rules": "by_date"}
NEW_PRICES = {"AAA": 80, "SPLIT": 9, "BOND": 90, "DOLLAR": 11, "SI": 68_000, "USD": 90}
# WAS_SPLIT is an old id, and its latest row counts.
NEW_RATES = {
    "clearing_rates": f"""
        effective_date,clearing_house,asset_id,rate_down,rate_up,horizon_days,coefficient
        {WED},NCC,AAA,0.2,0.2,2,1.5
        {WED},NCC,WAS_SPLIT,0.4,0.4,2,
        {LONG_AGO},NCC,WAS_SPLIT,0.9,0.9,2,
    """,
    "broker_rates": f"""
        effective_date,asset_id,risk_level,rate_long,rate_short
        {WED},BOND,1,,
        {WED},USD,1,0.05,0.05
    """,
}
TABLES = {
    "instruments": """
        instrument_id,instrument_type,currency,underlying_id,renamed_to
        AAA,share,RUB,,
        KEPT,share,RUB,,
        SPLIT,share,RUB,,
        WAS_SPLIT,share,RUB,,SPLIT
        BOND,bond,RUB,,
        DOLLAR,foreign_share,USD,,
        SI,future,RUB,Si,
        UNPRICED,future,RUB,,
        KZTRUB,fx_pair,RUB,KZT,
    """,
    "splits": f"instrument_id,effective_date,shares_before,shares_after\nSPLIT,{FRI},1,10",
    "prices": f"""
        trade_date,instrument_id,close_price,face_value,accrued_interest,point_value
        {LONG_AGO},SI,70000,,,1
        {WED},AAA,100,,,
        {WED},SPLIT,100,,,
        {MON},AAA,100,,,
        {MON},KEPT,100,,,
        {MON},BOND,100,1000,20,
        {MON},DOLLAR,10,,,
        {MON},SI,80000,,,1
        {MON},UNPRICED,,,,1
    """,
    "fx_rates": f"rate_date,currency,source,rate\n{MON},USD,market,80",
    "clearing_rates": """
        effective_date,clearing_house,asset_id,rate_down,rate_up,horizon_days
        2025-01-01,NCC,AAA,0.2,0.2,2
        2025-01-01,NCC,SPLIT,0.2,0.2,2
        2025-01-01,NCC,USD,0.1,0.1,2
    """,
    "broker_rates": """
        effective_date,asset_id,risk_level,rate_long,rate_short
        2025-01-01,AAA,3,0.2,0.2
        2025-01-01,SPLIT,3,0.2,0.2
        2025-01-01,KEPT,1,0.5,
        2025-01-01,BOND,1,0.1,
        2025-01-01,DOLLAR,1,0.5,
        2025-01-01,USD,1,0.25,0.25
        2025-01-01,SI,1,0.15,0.15
    """,
    "balances": f"""
        as_of_date,client_id,asset_id,quantity
        {MON},LONG,RUB,110000
        {MON},LONG,SI,10
        {MON},NO_CASH,SI,-2
        {LONG_AGO},OF_2014,RUB,1000
        {LONG_AGO},OF_2014,SI,1
        {MON},BLIND,RUB,1000
        {MON},BLIND,UNPRICED,1
        {MON},GEARED,AAA,1000
        {MON},GEARED,RUB,-50000
        {WED},GONE,SPLIT,100
        {MON},MIXED,RUB,-11000
        {MON},MIXED,BOND,10
        {MON},MIXED,DOLLAR,10
        {MON},MIXED,KEPT,100
        {MON},MIXED,USD,-10
    """,
    "open_orders": f"""
        as_of_date,order_id,client_id,instrument_id,side,quantity,price
        {MON},1,MIXED,AAA,buy,10,99
        {WED},2,GONE,AAA,buy,10,99
    """,
    "clients": "client_id,client_type,is_resident,risk_category\n"
    + "\n".join(
        f"{name},individual,true,ksur"
        for name in ("LONG", "NO_CASH", "OF_2014", "BLIND", "GEARED", "GONE", "MIXED")
    ),
}
MARKETDATA = {
    "securities": {
        "columns": ["SECID", "BOARDID", "PREVPRICE", "PREVDATE", "LOTSIZE", "SECTYPE"],
        "data": [["AAA", "TQBR", 100, FRI, 1, "1"], ["KEPT", "TQBR", 100, FRI, 1, "1"]],
    },
    "marketdata": {
        "columns": ["SECID", "BOARDID", "LAST", "UPDATETIME"],
        "data": [
            ["AAA", "SMAL", 75, "12:00:00"],
            ["AAA", "TQBR", 80.5, "12:00:00"],
            ["KEPT", "TQBR", None, "12:00:00"],
            ["DOLLAR", "TQTF", 880, "12:00:00"],
            ["DOLLAR", "TQTD", 11, "12:00:00"],
        ],
    },
}


def saved(folder, tables):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(map(str.strip, text.strip().splitlines())))
    return [folder / f"{name}.csv" for name in tables]


@pytest.fixture(scope="module")
def desk(warehouse, tmp_path_factory):
    warehouse.run("load", *saved(tmp_path_factory.mktemp("inputs"), TABLES))
    warehouse.build("--select", "margin", "--no-tests", variables=BY_DATE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MOEX_MARTS_HOME", str(warehouse.home))
        patch.delenv("MOEX_MARTS_URL", raising=False)
        with open_desk() as desk:
            yield desk


def by_client(book):
    return {row.client_id: row for row in book}


def test_a_futures_loss_counts_in_value_and_status(desk):
    # 110,000 against 15% of 10 x 80,000, and then of 10 x 68,000.
    assert by_client(desk.book({}))["LONG"].status == "demand"
    first, *others = desk.book({"SI": 68_000})
    assert (first.client_id, first.status, first.initial_margin) == ("LONG", "closing", 102_000)
    assert (first.variation_margin, first.portfolio_value) == (-120_000, -10_000)
    assert (first.npr1, first.npr2, first.demand) == (-112_000, -61_000, 112_000)

    book = by_client(others)
    assert (book["NO_CASH"].portfolio_value, book["NO_CASH"].status) == (24_000, "normal")
    assert (book["OF_2014"].portfolio_value, book["OF_2014"].status) == (-1000, "closing")
    assert (book["GEARED"].portfolio_value, book["GEARED"].variation_margin) == (50_000, None)


def test_an_unknown_gain_leaves_no_status(desk):
    book = desk.book({"UNPRICED": 10})
    row = by_client(book)["BLIND"]
    assert (row.portfolio_value, row.status) == (None, None)
    assert "variation_margin_unknown" in row.doubts
    assert any("no status: UNPRICED." in warning for warning in book.warnings)


@pytest.mark.parametrize(
    ("prices", "doubted"),
    [
        ({"AAA": 50, "SPLIT": 20, "USD": 160}, set()),
        ({"AAA": "49.99"}, {"GEARED", "GONE", "MIXED"}),
        # Only an account on an earlier snapshot holds it, in shares that have since split in ten.
        ({"SPLIT": "20.01"}, {"GONE"}),
        ({"USD": 161}, {"MIXED"}),
    ],
)
def test_a_far_price_is_a_warning_and_a_doubt(desk, prices, doubted):
    book = desk.book(prices)
    assert {row.client_id for row in book if "new_price_far" in (row.doubts or "")} == doubted
    far = [warning for warning in book.warnings if "over twice" in warning]
    assert [all(name in each for name in prices) for each in far] == [True] * bool(doubted)


def test_new_rates_apply_to_every_snapshot(desk, tmp_path):
    book = by_client(desk.book({}).with_rates(read_rates(*saved(tmp_path, NEW_RATES))))
    # 1 - (1 - 0.2 x 1.5)^2 of 100,000, and 1 - (1 - 0.4)^2 of 10,000.
    assert (book["GEARED"].initial_margin, book["GEARED"].status) == (51_000, "demand")
    assert book["GONE"].initial_margin == 6400
    # The bond has left the list: 8,000 + 10,000 - 800 - 11,000.
    assert (book["MIXED"].portfolio_value, book["MIXED"].doubts) == (
        6200,
        "broker_rate_below_formula",
    )
    assert book["LONG"].initial_margin == 120_000


def test_the_command_takes_the_exchanges_rates_alone(warehouse, desk, tmp_path):
    path = tmp_path / "risks.csv"
    path.write_text(f"tradedate;assetid1;discount_l;discount_h\n{MON};AAA;50;50\n{MON};TYPO;1;1\n")
    assert "--horizon-days" in warehouse.run("margin", "book", "--rates", path, check=False).stderr
    result = warehouse.run("margin", "book", "--rates", path, "--horizon-days", 2, "--csv")
    rows = {row["client_id"]: row for row in csv.DictReader(io.StringIO(result.stdout))}
    assert rows["GEARED"]["initial_margin"] == "75000.00"
    assert "nor a currency: TYPO." in result.stderr


def test_prices_are_read_as_a_load_reads_them(desk, tmp_path):
    sheet = openpyxl.Workbook()
    for row in (["instrument_id", "close_price"], ["AAA", 80.5], ["KEPT", None], ["DOLLAR", 11]):
        sheet.active.append(row)
    sheet.save(tmp_path / "new.xlsx")
    (tmp_path / "iss.json").write_text(json.dumps(MARKETDATA))
    (tmp_path / "days.csv").write_text(
        "trade_date;instrument_id;last_price;close_price\n10.06.2025;AAA;80,5;81\n"
        "09.06.2025;AAA;90;\n09.06.2025;DOLLAR;0;11\n10.06.2025;DOLLAR;;\n",
        "cp1251",
    )
    (tmp_path / "history.csv").write_text(
        "BOARDID;TRADEDATE;SECID;LEGALCLOSEPRICE;CLOSE\n"
        "TQBR;2025-06-10;AAA;81;80.5\nSMAL;2025-06-10;AAA;70;70\nTQTD;2025-06-10;DOLLAR;11;\n"
    )
    for name in ("new.xlsx", "iss.json", "days.csv", "history.csv"):
        assert read_prices(tmp_path / name) == {"AAA": Decimal("80.5"), "DOLLAR": 11}, name


@needs_samples
def test_a_real_reply_gives_the_main_boards_last_trades(desk):
    path = SAMPLES / "iss_securities" / "shares_2024-02.json"
    block = json.loads(path.read_text("utf-8"), parse_float=Decimal)["marketdata"]
    rows = [dict(zip(block["columns"], row, strict=True)) for row in block["data"]]
    main = {row["SECID"]: row["LAST"] for row in rows if row["BOARDID"] == "TQBR" and row["LAST"]}
    assert main and main.items() <= read_prices(path).items()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("instrument_id,bid_price\nAAA,1", "needs the columns instrument_id and last"),
        (json.dumps({"securities": MARKETDATA["securities"]}), "no new price"),
        ("instrument_id,last_price\nAAA,x", "line 2, column last_price, value 'x': not a number"),
        ("instrument_id,last_price\nAAA,1,5", "line 2.*the line has 3 cells"),
        ("instrument_id,last_price\nAAA,1\nAAA,2", "line 3: .*line 2 has other figures for AAA"),
        ("instrument_id,last_price\nAAA,-1", "AAA is -1, and must be above 0"),
        ("instrument_id,last_price\nAAA,0", "no new price"),
        ("instrument_id,last_price\nTYPO,1", "no price to use.*TYPO"),
        ("instrument_id,last_price\nKZTRUB,16", "no price to use.*as a pair"),
    ],
)
def test_bad_prices_are_refused(desk, tmp_path, text, message):
    (tmp_path / "new.txt").write_text(text)
    with pytest.raises(UserError, match=message):
        desk.book(read_prices(tmp_path / "new.txt"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("asset_id,risk_level,rate_long\nAAA,1,40", "asset_id=AAA.*must be a fraction"),
        ("asset_id,risk_level,rate_long\nAAA,2,0.4", "risk_level is 2"),
        ("asset_id,clearing_house,rate_down\nAAA,NCC,0.4", "rate_up is empty"),
        ("asset_id,risk_level,rate_long\nAAA,1,0.4\nAAA,1,0.5", "other figures for AAA 1"),
        (f"trade_date,instrument_id,last_price\n{MON},AAA,1", "no rates"),
    ],
)
def test_bad_rates_are_refused(desk, tmp_path, text, message):
    (tmp_path / "new.csv").write_text(text)
    with pytest.raises(UserError, match=message):
        desk.book({}).with_rates(read_rates(tmp_path / "new.csv"))


def test_the_book_names_what_it_could_not_use(warehouse, desk, tmp_path):
    (tmp_path / "prices.csv").write_text(
        "instrument_id;last_price;x\nAAA;0,99;\nO'TYPO%;1;\nBOND;;\n"
    )
    result = warehouse.run("margin", "book", tmp_path / "prices.csv")
    assert "O'TYPO%" in result.stderr and "splits: AAA." in result.stderr
    assert "ignored columns: x" in result.stderr
    (mixed,) = [line for line in result.stdout.splitlines() if line.startswith("MIXED")]
    assert mixed.endswith("BOND, DOLLAR, KEPT, USD")


def test_the_book_equals_a_build_on_its_prices_and_rates(warehouse, desk, tmp_path):
    """It changes the marts, so it comes last."""
    lines = (f"{name},{price}" for name, price in NEW_PRICES.items())
    (path,) = saved(tmp_path, {"new": "\n".join(["instrument_id,last_price", *lines])})
    rates = saved(tmp_path, NEW_RATES)
    marts = "select distinct on (client_id) * from moex_private.margin_portfolios"
    marts += " order by client_id, as_of_date desc"
    before = warehouse.query(marts)
    rows = list(desk.book(read_prices(path)).with_rates(read_rates(*rates)))
    printed = warehouse.run("margin", "book", path, "--csv", *(f"--rates={r}" for r in rates))
    assert list(csv.DictReader(io.StringIO(printed.stdout))) == [
        {name: "" if value is None else str(value) for name, value in vars(row).items()}
        for row in rows
    ]
    assert warehouse.query(marts) == before

    order = ["closing", None, "demand", "restriction", "normal"]
    ranks = [(order.index(row.status), row.npr1) for row in rows]
    assert ranks == sorted(ranks) and ranks[0][0] < ranks[-1][0]
    book = by_client(rows)
    assert (book["MIXED"].kept_prices, book["GEARED"].kept_prices) == ("KEPT", None)
    # Its last snapshot is from before the split, when a share was worth ten of today's.
    assert (book["GONE"].as_of_date, book["GONE"].portfolio_value) == (date(2025, 6, 4), 9_000)

    quotes = [(MON, name, price) for name, price in NEW_PRICES.items() if name != "USD"]
    quotes += [(WED, "AAA", 80), (WED, "SPLIT", 90), (LONG_AGO, "SI", 68_000)]
    variation = [(MON, "LONG", -120_000), (MON, "NO_CASH", 24_000), (LONG_AGO, "OF_2014", -2000)]
    warehouse.run("load", *rates)
    warehouse.load(
        prices=[{"trade_date": d, "instrument_id": i, "last_price": p} for d, i, p in quotes],
        fx_rates=[{"rate_date": MON, "currency": "USD", "source": "market", "rate": 90}],
        obligations=[
            {"as_of_date": day, "client_id": client, "obligation_id": "VM", "asset_id": "RUB"}
            | {"kind": "receivable" if gain > 0 else "payable", "quantity": abs(gain)}
            for day, client, gain in variation
        ],
    )
    warehouse.build("--select", "margin", "--no-tests", variables=BY_DATE)
    after = warehouse.query(marts)
    assert len(after) == len(rows) and after != before
    for expected in after:
        found = vars(book[expected["client_id"]])
        shared = found.keys() & expected.keys()
        assert {c: found[c] for c in shared} == {c: expected[c] for c in shared}
