"""Weekend sessions in daily builds, and the warnings about old, partial or misread market data.

One synthetic book with no calendar. Each instrument is a scenario, and those named *_OK stand just
on the sound side of a limit.
"""

from datetime import date

import pytest
from support.freshness import stale_tables

THURSDAY, FRIDAY, SATURDAY, SUNDAY, MONDAY = (date(2025, 3, day) for day in range(27, 32))
WEDNESDAY = date(2025, 3, 26)
KINDS = {"COUPON": "bond", "COUPON_OK": "bond", "SiM5": "future"}
CURRENCIES = {"OLD_RATE": "EUR", "ROUBLE_BOARD": "CNY"}


def trade(name, day=THURSDAY, price=100, **rest):
    usual = {"trade_id": 1, "side": "buy", "client_id": "A", "board_id": "TQBR", "quantity": 1}
    return usual | {"instrument_id": name, "trade_date": day, "price": price} | rest


def close(name, day=THURSDAY, price=100, **rest):
    return {"instrument_id": name, "trade_date": day, "close_price": price} | rest


TRADES = [
    *(trade("BUSY", date(2025, 3, 25), trade_id=number) for number in range(100)),
    *(trade(name) for name in ("HIGH", "HIGH_OK", "LOW", "LOW_OK", "COUPON", "COUPON_OK")),
    *(trade(name) for name in ("OLD_CLOSE", "OLD_CLOSE_OK", "JUMP", "JUMP_OK", "ROUBLE_BOARD")),
    trade("NO_RATE", board_id="TQTD"),
    trade("OLD_RATE", board_id="TQTE"),
    trade("OLD_CROSS", board_id="TQTE", price=1),
    trade("SiM5", board_id="RFUD"),
    trade("SPLIT", SATURDAY),
    trade("SBER", FRIDAY),
    # It has no time, and a higher number than the purchase on Monday.
    trade("SBER", SATURDAY, 110, trade_id=9, quantity=2),
]
PRICES = [
    close("BUSY", WEDNESDAY),
    *(close(n, price=p) for n, p in [("HIGH", "200.01"), ("HIGH_OK", 200)]),
    *(close(n, price=p) for n, p in [("LOW", "49.99"), ("LOW_OK", 50)]),
    close("COUPON", WEDNESDAY, face_value=1000),
    close("COUPON", accrued_interest=301),
    close("COUPON_OK", face_value=1000, accrued_interest=300),
    close("OLD_CLOSE", date(2025, 3, 16)),
    close("OLD_CLOSE_OK", date(2025, 3, 17)),
    *(row for name in ("JUMP", "JUMP_OK") for row in (close(name), close(name, FRIDAY, 10))),
    close("OLD_RATE"),
    close("SBER", FRIDAY),
    close("SBER", SUNDAY, 120),
]


def portfolio(warehouse):
    return [
        tuple(row.values())
        for row in warehouse.query("""
            select trade_date, quantity, price_date, value_rub
            from moex_marts.peoples_portfolio_daily where instrument_id = 'SBER' order by 1
        """)
    ]


@pytest.fixture(scope="module")
def on_sunday(warehouse):
    """Builds on Sunday, and again with Monday's data. Gives what the first build showed."""
    ratio = {"shares_before": 1, "shares_after": 10}
    warehouse.load(
        clients=[{"client_id": "A", "client_type": "individual", "is_resident": True}],
        instruments=[
            {"instrument_id": name, "instrument_type": KINDS.get(name, "share")}
            | {"currency": CURRENCIES.get(name, "RUB")}
            for name in {row["instrument_id"] for row in TRADES}
        ],
        trades=TRADES,
        prices=PRICES,
        splits=[
            ratio | {"instrument_id": "JUMP_OK", "effective_date": FRIDAY},
            ratio | {"instrument_id": "SPLIT", "effective_date": MONDAY},
        ],
        fx_rates=[{"rate_date": "2025-01-10", "currency": "EUR", "source": "cbr", "rate": 100}],
        order_counts=[
            {"trade_date": FRIDAY, "client_id": "A", "instrument_id": "SBER", "order_count": 1}
        ],
    )
    warehouse.build("--no-tests")
    shown = portfolio(warehouse), warehouse.query("table moex_marts.peoples_portfolio_periods")
    warehouse.load(
        trades=[
            trade("SBER", MONDAY, 130, trade_id=2, traded_at="2025-03-31 07:00"),
            trade("SBER", MONDAY, 140, trade_id=3, side="sell", quantity=2),
        ]
    )
    warehouse.build("--no-tests")
    return shown


def test_a_weekend_alone_ends_neither_monday_nor_the_quarter(on_sunday):
    assert on_sunday == ([(FRIDAY, 1, FRIDAY, 100)], [])


def test_monday_takes_in_the_weekend_and_carries_its_close(warehouse, on_sunday):
    assert portfolio(warehouse) == [(FRIDAY, 1, FRIDAY, 100), (MONDAY, 2, SUNDAY, 240)]
    volumes = warehouse.query("""
        select trade_date, net_volume, net_volume_rub from moex_private.net_volume_clients
        where product = 'SBER' order by 1
    """)
    assert [tuple(row.values()) for row in volumes] == [(FRIDAY, 1, 100), (MONDAY, 1, 70)]
    assert stale_tables(warehouse) == []


def test_a_weekend_lot_is_older_than_mondays(warehouse, on_sunday):
    matches = warehouse.query("""
        select open_trade_id from moex_private.fifo_matches
        where instrument_id = 'SBER' order by open_price
    """)
    assert [match["open_trade_id"] for match in matches] == [1, 9]


@pytest.mark.parametrize(
    ("check", "keys"),
    [
        ("price_far_from_trades", ["instrument_id=HIGH", "instrument_id=LOW"]),
        ("close_jumps", ["instrument_id=JUMP"]),
        ("accrued_interest_out_of_scale", ["instrument_id=COUPON"]),
        (
            "missing_conversion_rate",
            ["client_id=A, instrument_id=NO_RATE", "client_id=A, instrument_id=ROUBLE_BOARD"],
        ),
        ("stale_conversion_rate", ["client_id=A, instrument_id=OLD_CROSS"]),
        ("stale_cbr_rate", ["instrument_id=OLD_CROSS", "instrument_id=OLD_RATE"]),
        ("stale_close", ["instrument_id=OLD_CLOSE"]),
        ("stale_portfolio_rate", ["instrument_id=OLD_RATE"]),
        ("day_without_trades", ["trade_date=2025-03-26"]),
        ("session_before_split", ["instrument_id=SPLIT, effective_date=2025-03-31"]),
        ("future_without_underlying", ["instrument_id=SiM5"]),
        ("orders_missing", [""]),
    ],
)
def test_a_warning_names_what_is_in_doubt_and_nothing_else(warehouse, on_sunday, check, keys):
    query = "select row_key from moex_private.data_quality_issues where check_name = %s"
    assert sorted(row["row_key"] for row in warehouse.query(query, [check])) == keys
