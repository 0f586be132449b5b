"""Synthetic inputs with ids that look like markup, numbers and formulas, and missing prices."""

MARKUP = "<img src=x onerror=alert(1)>"
REVIEW = "../it's {{ 7*7 }} <b>*№1*</b>"
FORMULA = "=1+2"
LARGEST_ID = 2**63 - 1
DAYS = ["2024-03-01", "2024-03-04", "2024-03-05", "2024-03-06"]
MANY_LOTS = 60


def inputs():
    def trade(trade_id, client, instrument, day, side, quantity, price):
        return {
            "instrument_id": instrument,
            "trade_id": trade_id,
            "side": side,
            "client_id": client,
            "board_id": "TQBR",
            "trade_date": DAYS[day],
            "quantity": quantity,
            "price": price,
        }

    def review(review_id, agent):
        period = {"period_start": DAYS[0], "period_end": DAYS[-1], "report_date": "2024-03-07"}
        return {"review_id": review_id, "agent_type": "client", "agent_id": agent, **period}

    def balance(client, asset, quantity, day=3):
        key = {"as_of_date": DAYS[day], "client_id": client, "asset_id": asset}
        return {**key, "quantity": quantity}

    kinds = {
        "007": "legal_entity",
        MARKUP: "legal_entity",
        FORMULA: "individual",
        "1E5": "individual",
        "LATE": "legal_entity",
    }
    return {
        "clients": [
            {"client_id": client, "client_type": kind, "is_resident": True}
            for client, kind in kinds.items()
        ],
        "instruments": [
            {"instrument_id": ticker, "instrument_type": "share", "currency": "RUB"}
            for ticker in ("SBER", "NOPRICE")
        ],
        "prices": [
            {"trade_date": day, "instrument_id": "SBER", "close_price": 100} for day in DAYS
        ],
        "trades": [
            trade(LARGEST_ID - 1, "007", "SBER", 0, "buy", 123_456_789_012_345, "100.00"),
            trade(LARGEST_ID, "007", "SBER", 1, "sell", 123_456_789_012_345, "101.01"),
            trade(1, FORMULA, "SBER", 0, "buy", 10, 90),
            trade(2, FORMULA, "NOPRICE", 2, "buy", 5, 7),
            *(trade(100 + n, MARKUP, "SBER", 0, "buy", 1, 99) for n in range(MANY_LOTS)),
        ],
        "reviews": [review(REVIEW, "007"), review("UNPRICED", FORMULA), review("MANY", MARKUP)],
        "clearing_rates": [
            {
                "effective_date": DAYS[0],
                "clearing_house": "TEST",
                "asset_id": asset,
                "rate_down": "0.2",
                "rate_up": "0.2",
                "horizon_days": 2,
            }
            for asset in ("SBER", "NOPRICE")
        ],
        "balances": [
            *(balance(client, "SBER", 100) for client in ("007", MARKUP)),
            *(balance(client, "RUB", -9500) for client in ("007", MARKUP)),
            balance(FORMULA, "NOPRICE", -5),
            balance("1E5", "RUB", 1, day=2),
            # In closing, and with no snapshot on the last day.
            balance("LATE", "SBER", 100, day=2),
            balance("LATE", "RUB", -9500, day=2),
        ],
    }
