"""The demo's synthetic margin accounts, from the cautious to those past closing."""

import random
from datetime import date
from decimal import Decimal

from moex_marts.demo.events import opening_holding
from moex_marts.demo.market import FIRST_DAY, INSTRUMENTS, Market, Row

CLEARING_RATES = {
    "SBER": "0.13",
    "GAZP": "0.14",
    "LKOH": "0.14",
    "ROSN": "0.16",
    "NLMK": "0.19",
    "VTBR": "0.2",
    "MGNT": "0.17",
    "SU26238RMFS4": "0.1",
    "USD": "0.08",
}
SHARES = [ticker for ticker in CLEARING_RATES if ticker not in ("USD", "SU26238RMFS4")]
ACCOUNTS = 30
SNAPSHOTS = 10


def risk_desk_inputs(market: Market, draw: random.Random) -> dict[str, list[Row]]:
    days = market.days[-SNAPSHOTS:]
    tables = _rates(market)
    for number in range(1, ACCOUNTS + 1):
        for name, rows in _account(number, days, market, draw).items():
            tables.setdefault(name, []).extend(rows)
    return tables


def _rates(market: Market) -> dict[str, list[Row]]:
    return {
        "clearing_rates": [
            {
                "effective_date": FIRST_DAY,
                "clearing_house": "DEMO",
                "asset_id": asset,
                "rate_down": rate,
                "rate_up": Decimal(rate) + Decimal("0.01"),
                "horizon_days": 1 if asset == "USD" else 2,
            }
            for asset, rate in CLEARING_RATES.items()
        ],
        "correlations": [
            {"trade_date": day, "instrument_id": ticker, "index_id": "IMOEX", "correlation": value}
            for day in market.days
            for ticker, value in (("SBER", "0.78"), ("GAZP", "0.72"), ("NLMK", "0.45"))
        ],
        "tariffs": [
            {
                "tariff_id": "DEMO",
                "effective_date": FIRST_DAY,
                "turnover_from": turnover,
                "commission_rate": commission,
                "repo_commission_rate": "0.000045",
                "money_interest_rate": "0.2",
                "securities_interest_rate": "0.15",
            }
            for turnover, commission in ((0, "0.0006"), (1_000_000, "0.00035"))
        ],
    }


def _account(
    number: int, days: list[date], market: Market, draw: random.Random
) -> dict[str, list[Row]]:
    client = f"MARGIN-{number:03}"
    own_funds = draw.choice([400_000, 900_000, 1_500_000, 4_000_000])
    # Leverage rises with the number, so that the last accounts are in demand or closing.
    exposure = own_funds * number * 0.3
    first, second, third = draw.sample(SHARES, 3)
    weights = {first: 0.55, second: 0.3, third: -0.15 if number % 3 == 0 else 0.15}
    quantities: dict[str, object] = {"MSNG": 20_000} if number % 4 == 0 else {}
    cash = Decimal(own_funds)
    for ticker, weight in weights.items():
        price, lot = market.price(ticker, days[0]), INSTRUMENTS[ticker].lot
        quantities[ticker] = quantity = round(exposure * weight / float(price) / lot) * lot
        cash -= quantity * price
    quantities["RUB"] = cash.quantize(Decimal("0.01"))
    if number % 5 == 0:
        quantities |= {"USD": 1500, "SU26238RMFS4": 100}

    snapshots: list[Row] = [{"as_of_date": day, "client_id": client} for day in days]
    fee = {"obligation_id": "FEE", "asset_id": "RUB", "kind": "broker_fee", "quantity": 177}
    is_buyer = number % 2 == 1
    order_price = market.price("SBER", days[-1], -0.01 if is_buyer else -0.02 * (number % 8))
    return {
        "clients": [
            {
                "client_id": client,
                "member_id": "BROKER-B",
                "client_type": "legal_entity" if number % 10 == 0 else "individual",
                "is_resident": True,
                "service_started_on": date(2022, 6, 1),
                "tariff_id": "DEMO",
            }
        ],
        "balances": [
            {**snapshot, "asset_id": asset, "quantity": quantity}
            for snapshot in snapshots
            for asset, quantity in quantities.items()
        ],
        "transfers": [
            opening_holding(client, asset, quantity, days[0], market.price(asset, days[0]))
            for asset, quantity in quantities.items()
            if asset in INSTRUMENTS and quantity
        ],
        "obligations": [{**snapshot, **fee} for snapshot in snapshots],
        "open_orders": [
            {
                **snapshots[-1],
                "order_id": number,
                "instrument_id": "SBER",
                "side": "buy" if is_buyer else "sell",
                "quantity": own_funds // 2000 * 10,
                "price": order_price,
            }
        ]
        if number in range(5, 13)
        else [],
    }
