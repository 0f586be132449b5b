"""Real closes, dollar rates and trades. The accounts that hold and trade them are made up."""

import csv
import json
from datetime import date
from decimal import Decimal as D

import pytest
from reference import pnl
from reference.market import Market, kopecks
from support.compare import assert_mart_equals
from support.warehouse import SAMPLES, needs_samples

pytestmark = needs_samples

HELD = {"SBER": 1000, "SBERP": 1000, "GAZP": 1000, "LKOH": 10, "GMKN": 12, "VTBR": 12_345_678}
BOUGHT_ON = date(2024, 1, 9)


def read(path):
    return list(csv.DictReader((SAMPLES / path).read_text().splitlines()))


def gazp_trades():
    block = json.loads((SAMPLES / "iss_trades/GAZP_2024-02-16.json").read_text(), parse_float=D)
    rows = [dict(zip(block["trades"]["columns"], r, strict=True)) for r in block["trades"]["data"]]
    return [
        {
            "instrument_id": "GAZP",
            "trade_id": row["TRADENO"],
            "side": "buy" if row["BUYSELL"] == "B" else "sell",
            "client_id": f"FIRM{number % 7}",
            "board_id": row["BOARDID"],
            "trade_date": date(2024, 2, 16),
            "quantity": D(row["QUANTITY"] * (10 if row["BOARDID"] == "TQBR" else 1)),
            "price": D(row["PRICE"]),
        }
        for number, row in enumerate(rows)
    ]


@pytest.fixture(scope="module")
def tables(warehouse):
    prices = [
        {
            "trade_date": date.fromisoformat(r["date"]),
            "instrument_id": n,
            "close_price": D(r["close"]),
        }
        for n in HELD
        for r in read(f"daily_closes/{n}.csv")
        if r["date"].startswith("2024") and r["close"]
    ]
    prices.append({"trade_date": BOUGHT_ON, "instrument_id": "DOLLAR", "close_price": D(1)})
    purchase = {"side": "buy", "client_id": "SAVER", "trade_date": BOUGHT_ON}
    tables = {
        "clients": [{"client_id": "SAVER", "client_type": "individual", "is_resident": True}]
        + [
            {"client_id": f"FIRM{number}", "client_type": "legal_entity", "is_resident": True}
            for number in range(7)
        ],
        "instruments": [
            {"instrument_id": name, "instrument_type": "share", "currency": currency}
            for name, currency in (dict.fromkeys(HELD, "RUB") | {"DOLLAR": "USD"}).items()
        ],
        "prices": prices,
        "trading_days": [{"trade_date": day} for day in {row["trade_date"] for row in prices}],
        "fx_rates": [
            {"rate_date": row["data"], "currency": "USD", "source": "cbr", "rate": row["curs"]}
            for row in read("cbr/usd_2021_2024.csv")
        ],
        "splits": [
            {
                "instrument_id": name,
                "effective_date": date.fromisoformat(row["date"]),
                "shares_before": int(row["before"]),
                "shares_after": int(row["after"]),
            }
            for name in ("GMKN", "VTBR")
            for row in read(f"splits/{name}.csv")
        ],
        "trades": gazp_trades()
        + [
            purchase
            | {"instrument_id": name, "trade_id": 1, "quantity": D(units), "price": D(1)}
            | {"board_id": "TQBD" if name == "DOLLAR" else "TQBR"}
            for name, units in (HELD | {"DOLLAR": 100}).items()
        ],
    }
    warehouse.load(**tables)
    warehouse.build()
    return tables


def holding(warehouse, name):
    query = "select * from moex_marts.peoples_portfolio_daily where instrument_id = %s order by 1"
    return {row["trade_date"]: row for row in warehouse.query(query, [name])}


@pytest.mark.parametrize(
    ("name", "split_on", "quantity_after"),
    [("GMKN", date(2024, 4, 8), 1200), ("VTBR", date(2024, 7, 15), D("2469.1356"))],
)
def test_a_split_and_its_halt_make_no_jump(warehouse, tables, name, split_on, quantity_after):
    days = holding(warehouse, name)
    assert set(days) == {row["trade_date"] for row in tables["trading_days"]} - {
        date(2024, 1, day) for day in range(1, 9)
    }
    eve = days[max(day for day in days if day < split_on)]
    assert (eve["quantity"], days[split_on]["quantity"]) == (HELD[name], quantity_after)
    assert eve["price_date"] < eve["trade_date"]
    assert eve["value_rub"] == days[eve["price_date"]]["value_rub"]

    values = [row["value_rub"] for row in days.values()]
    assert all(D("0.85") < b / a < D("1.15") for a, b in zip(values, values[1:], strict=False))


def test_a_monday_uses_the_rate_set_for_saturday(warehouse, tables):
    # The file has 102.3438 from 21 December, and no rate from the 22nd or the 23rd.
    assert holding(warehouse, "DOLLAR")[date(2024, 12, 23)]["value_rub"] == D("10234.38")


def test_five_thousand_real_trades_go_through_fifo(warehouse, tables):
    assert len(gazp_trades()) == 5000
    market = Market(
        tables, {"TQBR": "anonymous", "TQBD": "anonymous", "SMAL": "odd_lot", "SPEQ": "other"}
    )
    matches, lots, _ = pnl.accounts(market)
    key = ["client_id", "instrument_id", "open_trade_id"]
    assert_mart_equals(warehouse, "moex_private.fifo_matches", [*key, "close_trade_id"], matches)
    assert_mart_equals(warehouse, "moex_private.fifo_open_lots", key, lots)
    realized = warehouse.query("select sum(realized_pnl) from moex_private.pnl_daily")[0]["sum"]
    assert realized == kopecks(sum(match["realized_pnl"] for match in matches))


def test_the_exchange_list_builds_with_trades_on_its_foreign_boards(warehouse):
    """It starts from an empty database, so it comes after the tests that share `tables`."""
    listing, day = SAMPLES / "iss_securities/shares_2024-02.json", date(2024, 2, 16)
    block = json.loads(listing.read_text(), parse_float=D)["securities"]
    rows = [dict(zip(block["columns"], row, strict=True)) for row in block["data"]]
    foreign = [row for row in rows if row["CURRENCYID"] != "SUR"]
    assert {row["CURRENCYID"] for row in foreign} == {"USD", "EUR", "CNY"}
    rates = {"RUB": 1, "USD": 90, "EUR": 100, "CNY": D("12.5")}

    warehouse.reset()
    warehouse.run("load", listing)
    warehouse.load(
        clients=[{"client_id": "SAVER", "client_type": "individual", "is_resident": True}],
        fx_rates=[
            {"rate_date": day, "currency": code, "source": "cbr", "rate": rates[code]}
            for code in ("USD", "EUR", "CNY")
        ],
        trades=[
            {"instrument_id": row["SECID"], "board_id": row["BOARDID"], "trade_id": number}
            | {"client_id": "SAVER", "side": "buy", "trade_date": day, "quantity": 1, "price": 3}
            for number, row in enumerate(foreign)
        ],
    )
    warehouse.build("--no-tests")

    lots = warehouse.query("select * from moex_private.fifo_open_lots order by open_trade_id")
    assert [round(lot["open_price"] * rates[lot["currency"]], 2) for lot in lots] == [
        3 * rates[row["CURRENCYID"]] for row in foreign
    ]
    assert {"RUB", "USD"} <= {lot["currency"] for lot in lots}
