"""A split or a rename rewrites what it must, and leaves the rest alone."""

from datetime import date

import pytest
from support.freshness import stale_tables

pytestmark = pytest.mark.long

MON, TUE, WED, THU = (date(2025, 2, day) for day in (3, 4, 5, 6))
OTHERS = ["BBB", "CCC", "DDD", "EEE"]
# Every table then counts as large.
VARIABLES = {"moex_rebuild_above_rows": 0}
ROW_VERSIONS = {
    "totals": "select instrument_id, xmin from moex_work.int_pnl__trades",
    "matches": "select instrument_id, xmin from moex_private.fifo_matches",
}


def trades(*days):
    """In each share, A buys 10 at 100 on Monday, and sells 2 at 110 on each later day."""
    return [
        {
            "trade_id": day.day,
            "client_id": "A",
            "instrument_id": name,
            "trade_date": day,
            "side": "buy" if day == MON else "sell",
            "quantity": 10 if day == MON else 2,
            "price": 100 if day == MON else 110,
            "board_id": "TQBR",
        }
        for day in days
        for name in ["AAA", *OTHERS]
    ]


def shift_turnover(warehouse, amount):
    """Falsifies Monday behind the build's back. It stays false unless it is recomputed."""
    warehouse.query(f"""
        set moex_marts.building = 'int_margin__turnover';
        update moex_work.int_margin__turnover set turnover = turnover + {amount}
        where trade_date = '{MON}'
    """)


def commission_base(warehouse):
    query = "select base_amount from moex_private.margin_costs where cost_date = %s"
    return warehouse.query(query + " and cost_type = 'commission'", [MON])[0]["base_amount"]


@pytest.fixture(scope="module")
def seen(warehouse):
    share = {"instrument_type": "share", "currency": "RUB"}
    person = {"client_type": "individual", "is_resident": True}
    warehouse.load(
        clients=[{"client_id": "A", "tariff_id": "T", **person}],
        instruments=[{"instrument_id": name, **share} for name in ["AAA", *OTHERS]],
        tariffs=[
            {"tariff_id": "T", "effective_date": MON, "turnover_from": 0, "commission_rate": "0.01"}
        ],
        trades=trades(MON, TUE, WED),
        balances=[{"as_of_date": MON, "client_id": "A", "asset_id": "RUB", "quantity": 700}],
    )
    # The loader would have recoded it.
    warehouse.query(f"""
        insert into moex_raw.balances (as_of_date, client_id, asset_id, quantity)
        values ('{MON}', 'A', 'SUR', 30)
    """)
    warehouse.build("--no-tests", variables=VARIABLES)
    before = {name: warehouse.query(query) for name, query in ROW_VERSIONS.items()}

    shift_turnover(warehouse, 1)
    split = {"instrument_id": "AAA", "effective_date": THU, "shares_before": 1, "shares_after": 3}
    warehouse.load(trades=trades(THU), splits=[split])
    warehouse.build("--no-tests", variables=VARIABLES)
    after = {name: warehouse.query(query) for name, query in ROW_VERSIONS.items()}
    found = {
        name: {row["instrument_id"] for row in rows if row not in after[name]}
        for name, rows in before.items()
    }
    found["log"] = warehouse.query(f"""
        select first_date, last_date, accounts, instruments from moex_work.build_changes
        where model = 'int_pnl__trades' and first_date < '{THU}'
    """)

    warehouse.query("""
        insert into moex_raw.instruments (instrument_id, instrument_type, currency)
        values ('NEW', 'share', 'RUB');
        update moex_raw.instruments set renamed_to = 'NEW' where instrument_id = 'BBB'
    """)
    warehouse.build("--no-tests", variables=VARIABLES)
    found["commission base"] = commission_base(warehouse)
    shift_turnover(warehouse, -1)
    found["stale"] = stale_tables(warehouse)
    return found


def test_a_split_replaces_the_running_totals_of_its_share_at_once(seen):
    assert seen["totals"] == {"AAA"}
    assert seen["log"] == [
        {"first_date": MON, "last_date": WED, "accounts": None, "instruments": ["AAA"]}
    ]


def test_a_split_leaves_the_earlier_matches_unwritten(seen):
    assert seen["matches"] == set()


def test_neither_a_split_nor_a_rename_redoes_an_accounts_turnover(seen):
    assert seen["commission base"] == 5 * 10 * 100 + 1


def test_the_tables_equal_a_full_refresh(seen):
    assert seen["stale"] == []


def test_roubles_under_an_old_code_add_to_the_others(warehouse, seen):
    positions = warehouse.query(
        "select asset_id, planned_quantity from moex_private.margin_positions"
    )
    assert positions == [{"asset_id": "RUB", "planned_quantity": 730}]
