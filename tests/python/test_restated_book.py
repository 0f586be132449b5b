"""Restating a book in another currency, quote unit or split changes no rouble figure."""

import copy
import random
from decimal import Decimal as D

import pytest
from support.world import FIRST_DAY_WITH_WEEKENDS, World

pytestmark = pytest.mark.long

PRICED_TABLES = ("trades", "prices", "candles", "open_orders")
# ABROAD's results are in its own currency, which the restated book changes.
IN_ROUBLES = "where currency = 'RUB'"
ROUBLE_FIGURES = {
    "moex_private.net_volume_clients": "trade_date, product, golden_id, client_group, avg_volume, "
    "net_volume_rub",
    "moex_marts.net_volume_daily": "trade_date, product, client_group, net_volume_rub",
    "moex_marts.peoples_portfolio_daily": "trade_date, instrument_id, holder_count, value_rub",
    f"moex_private.pnl_daily {IN_ROUBLES}": "trade_date, client_id, instrument_id, realized_pnl",
    f"moex_private.fifo_open_lots {IN_ROUBLES}": "client_id, open_trade_id, unrealized_pnl",
    f"moex_private.pnl_reviews {IN_ROUBLES}": "review_id, instrument_id, realized_pnl, total_pnl",
    "moex_private.margin_portfolios": "as_of_date, client_id, portfolio_value, initial_margin, "
    "minimum_margin, adjusted_margin, status",
    "moex_private.margin_costs": "cost_date, client_id, cost_type, amount",
}


def rows_of(tables, names, asset):
    rows = (row for name in names for row in tables[name])
    return [row for row in rows if asset in (row.get("instrument_id"), row.get("asset_id"))]


def day_of(row):
    return row.get("trade_date") or row.get("as_of_date") or row["started_at"].date()


def scale_prices(rows, factor):
    for row in rows:
        row |= {c: value * factor for c, value in row.items() if c.endswith("price") and value}


def trade_in_dirhams(tables, name):
    """Half of the trades by their board, and half by their own currency."""
    rate = {"currency": "AED", "rate": 250, "nominal": 10}
    tables["fx_rates"] += [rate | {"rate_date": "2025-12-01", "source": "cbr"}]
    tables["boards"] += [{"board_id": "OWNAED", "trading_mode": "anonymous", "currency": "AED"}]
    trades = rows_of(tables, ["trades"], name)
    scale_prices(trades, D("0.04"))
    for number, trade in enumerate(trades):
        is_by_board = number % 2 and trade["board_id"] == "TQBR"
        trade |= {"board_id": "OWNAED"} if is_by_board else {"currency": "AED"}


def list_in_won(tables, name):
    """At ten won to the yen."""
    scale_prices(rows_of(tables, PRICED_TABLES, name), 10)
    for row in (row for rows in tables.values() for row in rows if row.get("currency") == "JPY"):
        row |= {"currency": "KRW"} | ({"nominal": row["nominal"] * 10} if "rate" in row else {})


def quote_per_hundred(tables, name):
    rows_of(tables, ["instruments"], name)[0]["quote_units"] = 100
    scale_prices(rows_of(tables, PRICED_TABLES, name), 100)


def split_in_ten(tables, name, day):
    ratio = {"shares_before": 1, "shares_after": 10}
    tables["splits"].append({"instrument_id": name, "effective_date": day, **ratio})
    later = [r for r in rows_of(tables, [*PRICED_TABLES, "balances"], name) if day_of(r) >= day]
    scale_prices(later, D("0.1"))
    for row in later:
        row |= {"quantity": row["quantity"] * 10} if "quantity" in row else {}


def figures(warehouse, tables):
    warehouse.reset()
    warehouse.load(**tables)
    variables = {"net_volume_window_days": 5, "net_volume_min_clients": 1}
    warehouse.build("--no-tests", variables=variables)
    return {
        mart: warehouse.query(f"select * from (select {columns} from {mart}) as t order by t")
        for mart, columns in ROUBLE_FIGURES.items()
    }


@pytest.fixture(scope="module")
def both_books(warehouse):
    world = World(random.Random(11), day_count=14, first_day=FIRST_DAY_WITH_WEEKENDS)
    restated = copy.deepcopy(world.tables)
    trade_in_dirhams(restated, "SBER")
    list_in_won(restated, "ABROAD")
    for name in ("GAZP", "USD000UTSTOM", "FUND"):
        quote_per_hundred(restated, name)
    split_in_ten(restated, "SBER", world.days[7])
    return figures(warehouse, world.tables), figures(warehouse, restated)


@pytest.mark.parametrize("mart", ROUBLE_FIGURES, ids=lambda mart: mart.split()[0])
def test_no_rouble_figure_changes(both_books, mart):
    original, restated = (book[mart] for book in both_books)
    assert original and len(restated) == len(original)
    assert [pair for pair in zip(original, restated, strict=True) if pair[0] != pair[1]][:3] == []
