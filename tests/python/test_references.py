"""Net volume, the People's Portfolio and FIFO against plain references, on seeded random inputs."""

import random
from datetime import date

import pytest
from reference import net_volume, peoples_portfolio, pnl
from reference.market import Market
from support.compare import assert_mart_equals
from support.world import BOARD_MODES, FIRST_DAY, FIRST_DAY_WITH_WEEKENDS, World

# A short window and small groups, so that a small world fills the one and publishes the other.
SMALL = {"net_volume_window_days": 10, "net_volume_min_clients": 1}
SWITCHED = {
    "net_volume_window_days": 7,
    "net_volume_min_clients": 2,
    "net_volume_trading_modes": ["anonymous", "negotiated"],
    "net_volume_window_includes_day": True,
    "net_volume_equity_volume_scope": "product",
    "net_volume_exclusion_base": "active_days",
    "peoples_portfolio_start_date": "2023-12-21",
}


@pytest.fixture(scope="module", params=[(1, SMALL), (2, SMALL), (3, SWITCHED)], ids=lambda p: p[0])
def built(request, warehouse):
    seed, variables = request.param
    first_day = FIRST_DAY_WITH_WEEKENDS if seed < 3 else FIRST_DAY
    world = World(random.Random(seed), first_day=first_day)
    if seed == 2:
        # With every holding valued, the period reports have ranks and shares.
        world.tables["prices"] += [
            {"trade_date": date(2025, 12, 1), "instrument_id": name, "close_price": 11}
            for name in ("UNPRICED", "ABROAD", "TINY", "FUND", "DOLLAR")
        ]
    warehouse.reset()
    warehouse.load(**world.tables)
    warehouse.build("--select", "net_volume peoples_portfolio pnl", variables=variables)
    return Market(world.tables, BOARD_MODES), variables


def test_net_volume(warehouse, built):
    clients, daily = net_volume.net_volume(*built)
    assert {row["client_group"] for row in clients} >= {"BASE_H", "BASE_I", "BASE_R"}
    assert any(row["is_excluded"] for row in clients)
    key = ["trade_date", "product"]
    assert_mart_equals(warehouse, "moex_private.net_volume_clients", [*key, "golden_id"], clients)
    assert_mart_equals(warehouse, "moex_marts.net_volume_daily", [*key, "client_group"], daily)


def test_peoples_portfolio(warehouse, built):
    market, variables = built
    start = date.fromisoformat(variables.get("peoples_portfolio_start_date", "2015-01-01"))
    daily = peoples_portfolio.daily(market, start)
    periods = peoples_portfolio.periods(market, daily)
    key = ["trade_date", "instrument_id"]
    assert_mart_equals(warehouse, "moex_marts.peoples_portfolio_daily", key, daily)
    key.append("period_type")
    assert_mart_equals(warehouse, "moex_marts.peoples_portfolio_periods", key, periods)


def test_fifo(warehouse, built):
    matches, lots, daily = pnl.accounts(built[0])
    key = ["client_id", "instrument_id"]
    match_key = [*key, "open_trade_id", "close_trade_id", "direction"]
    assert_mart_equals(warehouse, "moex_private.fifo_matches", match_key, matches)
    assert_mart_equals(warehouse, "moex_private.fifo_open_lots", [*key, "open_trade_id"], lots)
    assert_mart_equals(warehouse, "moex_private.pnl_daily", [*key, "trade_date"], daily)


def test_reviews(warehouse, built):
    rows = pnl.reviews(built[0])
    assert {row["formula"] for row in rows} == {"R", "CU", "EU"}
    assert_mart_equals(warehouse, "moex_private.pnl_reviews", ["review_id", "instrument_id"], rows)


def test_every_null_holding_has_a_warning(warehouse, built):
    """test_events.py asks the same of every null result."""
    unexplained = warehouse.query("""
        select 'instrument_id=' || instrument_id
        from moex_marts.peoples_portfolio_daily where value_rub is null
        except
        select row_key from moex_private.data_quality_issues where severity = 'warning'
    """)
    assert unexplained == []
