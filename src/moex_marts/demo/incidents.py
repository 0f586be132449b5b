"""Synthetic margin accounts to which something happens that a risk desk must notice."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

from moex_marts.demo.events import opening_holding
from moex_marts.demo.market import Market, Row

NEW_BREACH, ENDED_BREACH, STALE_PRICE, SHORT_SALE = (f"MARGIN-{n:03}" for n in range(31, 35))
HALTED = "HALTED"
HALTED_AFTER = date(2024, 3, 1)
SHARES_HELD = 1500
SHARES_SHORTED = 200


def incident_inputs(market: Market, days: list[date]) -> dict[str, list[Row]]:
    """`days` are those with snapshots."""
    sold_at = datetime.combine(days[-2], time(11, 5, 20))
    sale_price = market.price("ROSN", days[-2])
    cost = market.price("ROSN", days[0])

    def on_margin(is_in_breach: bool) -> dict[str, object]:
        """Own funds are a half of the position, or between its minimum and initial margin."""
        return {
            "ROSN": SHARES_HELD,
            "RUB": -SHARES_HELD * cost * Decimal("0.78" if is_in_breach else "0.5"),
        }

    def holdings(day: date) -> dict[str, dict[str, object]]:
        short = {"ROSN": -SHARES_SHORTED, "RUB": 300_000 + SHARES_SHORTED * sale_price}
        return {
            NEW_BREACH: on_margin(day == days[-1]),
            ENDED_BREACH: on_margin(days[1] <= day <= days[3]),
            # Nothing says how these shares came, so they are in position_mismatches too.
            STALE_PRICE: {HALTED: 1000, "RUB": -20_000},
            SHORT_SALE: short if day >= sold_at.date() else {"RUB": 300_000},
        }

    return {
        "clients": [
            {
                "client_id": name,
                "member_id": "BROKER-B",
                "client_type": "individual",
                "is_resident": True,
                "service_started_on": date(2024, 1, 9),
                "tariff_id": "DEMO",
            }
            for name in holdings(days[0])
        ],
        "instruments": [
            {
                "instrument_id": HALTED,
                "name": "Synthetic share, not traded since March",
                "instrument_type": "share",
                "currency": "RUB",
            }
        ],
        "prices": [{"trade_date": HALTED_AFTER, "instrument_id": HALTED, "close_price": 120}],
        "clearing_rates": [
            {
                "effective_date": HALTED_AFTER,
                "clearing_house": "DEMO",
                "asset_id": HALTED,
                "rate_down": "0.25",
                "rate_up": "0.26",
                "horizon_days": 2,
            }
        ],
        "balances": [
            {"as_of_date": day, "client_id": name, "asset_id": asset, "quantity": quantity}
            for day in days
            for name, assets in holdings(day).items()
            for asset, quantity in assets.items()
        ],
        "transfers": [
            opening_holding(name, "ROSN", SHARES_HELD, days[0], cost)
            for name in (NEW_BREACH, ENDED_BREACH)
        ],
        "trades": [
            {
                "instrument_id": "ROSN",
                "trade_id": 9_200_000_001,
                "side": "sell",
                "client_id": SHORT_SALE,
                "board_id": "TQBR",
                "trade_date": sold_at.date(),
                "traded_at": sold_at,
                "quantity": SHARES_SHORTED,
                "price": sale_price,
            }
        ],
        "candles": [
            {
                "instrument_id": "ROSN",
                "started_at": sold_at.replace(second=0) - timedelta(minutes=1),
                **{f"{name}_price": sale_price for name in ("high", "low", "close", "current")},
            }
        ],
    }
