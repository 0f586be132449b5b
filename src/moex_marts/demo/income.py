"""The demo's synthetic dividends and coupons."""

from collections import Counter
from datetime import date
from decimal import Decimal

from moex_marts.demo.market import Row

# Ticker, kind, the day, and the amount for each unit held at the end of it.
PAYMENTS = [
    ("USDFUND", "dividend", date(2024, 3, 15), Decimal("0.12")),
    ("SU26238RMFS4", "coupon", date(2024, 4, 10), Decimal("35.40")),
    ("LKOH", "dividend", date(2024, 4, 17), Decimal(120)),
]


def income_rows(trades: list[Row]) -> list[Row]:
    """Whoever is short pays."""
    rows: list[Row] = []
    for ticker, kind, day, amount in PAYMENTS:
        held: Counter[object] = Counter()
        for trade in trades:
            if trade["instrument_id"] == ticker and str(trade["trade_date"]) <= str(day):
                sign = 1 if trade["side"] == "buy" else -1
                held[trade["client_id"]] += sign * int(str(trade["quantity"]))
        rows += [
            {
                "income_id": f"{ticker}-{client}",
                "paid_on": day,
                "client_id": client,
                "instrument_id": ticker,
                "kind": kind,
                "amount": amount * quantity,
            }
            for client, quantity in held.items()
            if quantity
        ]
    return rows
