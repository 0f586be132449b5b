"""The demo's positions that begin or end without a trade: one event of each kind, in April."""

from datetime import date
from decimal import Decimal

from moex_marts.demo.market import Market, Row

CONVERSION_DAY = date(2024, 4, 10)
REDEMPTION_DAY = date(2024, 4, 15)
EXPIRY_DAY = date(2024, 4, 18)
TRANSFER_DAY = date(2024, 4, 22)
# The bond repays half of its face value on this day.
AMORTISATION_DAY = date(2024, 4, 8)

# id: type, board, name, and the ticker whose price it follows, with the multiple.
ENDING = {
    "OLDCO": ("share", "TQBR", "Synthetic company, merged into NLMK", "NLMK", "0.5"),
    "DEMOBOND": ("bond", "TQCB", "Synthetic bond, redeemed", "SU26238RMFS4", "1.45"),
    "DEMOFUT": ("future", "RFUD", "Synthetic future on ROSN, expired", "ROSN", "100"),
}
LAST_PRICE_DAYS = {"OLDCO": date(2024, 4, 9), "DEMOBOND": REDEMPTION_DAY, "DEMOFUT": EXPIRY_DAY}

# Day of April, account, ticker, quantity, and the board if it is not the usual one.
TRADES = [
    (2, "AGENT-EVENTS", "OLDCO", 400, None),
    (4, "AGENT-EVENTS", "OLDCO", 200, None),
    (12, "AGENT-EVENTS", "NLMK", -100, None),
    (3, "AGENT-EVENTS", "DEMOBOND", 30, None),
    (5, "AGENT-EVENTS", "DEMOFUT", 2, None),
    (3, "MOVER-OLD", "MGNT", 10, None),
    (24, "MOVER-NEW", "MGNT", -15, None),
    # A placement is left out by default, so this account looks short and gets a warning.
    (3, "SUBSCRIBER", "ROSN", 100, "PSAU"),
    (9, "SUBSCRIBER", "ROSN", -100, None),
]


def event_inputs(market: Market) -> dict[str, list[Row]]:
    accounts = dict.fromkeys(trade[1] for trade in TRADES)
    return {
        "clients": [
            {
                "client_id": name,
                "golden_id": "MOVER" if name.startswith("MOVER") else name,
                "member_id": "BROKER-A" if name.startswith("AGENT") else "BROKER-B",
                "client_type": "individual",
                "is_resident": True,
            }
            for name in accounts
        ],
        "instruments": [
            {"instrument_id": ticker, "name": name, "instrument_type": kind, "currency": "RUB"}
            for ticker, (kind, _, name, *_) in ENDING.items()
        ],
        "prices": [
            _quote(market, ticker, day)
            for ticker, last_day in LAST_PRICE_DAYS.items()
            for day in market.days
            if day <= last_day
        ],
        "trades": [
            {
                "instrument_id": ticker,
                "trade_id": 9_100_000_001 + number,
                "side": "buy" if quantity > 0 else "sell",
                "client_id": client,
                "board_id": board or (ENDING[ticker][1] if ticker in ENDING else "TQBR"),
                "trade_date": date(2024, 4, day),
                "quantity": abs(quantity),
                "price": _price(market, ticker, date(2024, 4, day)),
            }
            for number, (day, client, ticker, quantity, board) in enumerate(TRADES)
        ],
        "transfers": _transfers(market),
        "corporate_actions": _actions(market),
    }


def opening_holding(client: str, ticker: str, quantity: object, day: date, cost: Decimal) -> Row:
    return {
        "transfer_id": f"{client}-{ticker}",
        "transfer_date": day,
        "client_id": client,
        "instrument_id": ticker,
        "quantity": quantity,
        "price": cost,
    }


def _price(market: Market, ticker: str, day: date) -> Decimal:
    if ticker not in ENDING:
        return market.price(ticker, day)
    *_, followed, multiple = ENDING[ticker]
    return (market.price(followed, day) * Decimal(multiple)).quantize(Decimal("0.01"))


def _quote(market: Market, ticker: str, day: date) -> Row:
    row: Row = {"trade_date": day, "instrument_id": ticker}
    row["close_price"] = _price(market, ticker, day)
    if ticker == "DEMOBOND":
        row |= {"face_value": 1000 if day < AMORTISATION_DAY else 500, "accrued_interest": 0}
    if ticker == "DEMOFUT":
        row["point_value"] = 1
    return row


def _transfers(market: Market) -> list[Row]:
    """A holding older than the history moves to another account, with a lot bought since."""
    bought_at = market.price("MGNT", date(2024, 4, 3))
    columns = ("transfer_id", "transfer_date", "client_id", "quantity", "price")
    rows = [
        ("OPENING", market.days[0], "MOVER-OLD", 20, 5200),
        ("MOVE", TRANSFER_DAY, "MOVER-OLD", -25, None),
        ("MOVE-0000001", TRANSFER_DAY, "MOVER-NEW", 20, 5200),
        ("MOVE-0000002", TRANSFER_DAY, "MOVER-NEW", 5, bought_at),
    ]
    return [{**dict(zip(columns, row, strict=True)), "instrument_id": "MGNT"} for row in rows]


def _actions(market: Market) -> list[Row]:
    def action(ticker: str, day: date, kind: str, **terms: object) -> Row:
        return {"instrument_id": ticker, "effective_date": day, "action": kind, **terms}

    ratio = {"shares_before": 2, "shares_after": 1}
    return [
        action("OLDCO", CONVERSION_DAY, "conversion", new_instrument_id="NLMK", **ratio),
        action("DEMOBOND", REDEMPTION_DAY, "expiry", price=100),
        action("DEMOFUT", EXPIRY_DAY, "expiry", price=_price(market, "DEMOFUT", EXPIRY_DAY)),
    ]
