"""The demo's synthetic clients, trades, orders and reviews."""

import random
from datetime import date, datetime, time, timedelta

from moex_marts.demo.market import INSTRUMENTS, Market, Row

# The lots that a fund trades at a time: enough to pass each product's limit for BASE_I.
FUND_LOTS = {"SBER": 15000, "GAZP": 25000, "USD000UTSTOM": 8000, "SiM4": 3000, "RIM4": 1500}
SAVERS_CHOICE = [t for t, each in INSTRUMENTS.items() if each.kind not in ("fx_pair", "future")]
# On this day too few robots trade GAZP, so it is withheld.
THIN_DAY = date(2024, 3, 19)
DESTABILISED_AT = datetime(2024, 4, 16, 14, 20, 35)

# The reviews' agents, each with (day of April, ticker, lots): one for each formula of the text.
SCRIPTS = {
    "CLOSED": [
        (1, "GMKN", 4),
        (10, "GMKN", -400),
        (3, "SU26238RMFS4", 50),
        (17, "SU26238RMFS4", -50),
    ],
    "PART-LONG": [(2, "SBER", 300), (4, "SBER", 200), (11, "SBER", -350), (16, "SBER", 120)],
    "PART-SHORT": [(3, "RIM4", -12), (9, "RIM4", 5)],
    "OPEN-LONG": [(5, "LKOH", 40), (12, "LKOH", 25)],
    "OPEN-SHORT": [(16, "GAZP", -500)],
}


class Tape:
    """Collects trades, numbered as they come."""

    def __init__(self, market: Market, draw: random.Random) -> None:
        self.market, self.draw = market, draw
        self.trades: list[Row] = []

    def trade(self, day: date, client: str, ticker: str, lots: int) -> None:
        if not lots or not self.market.is_traded(ticker, day):
            return
        self.trades.append(
            {
                "instrument_id": self.market.id_on(ticker, day),
                "trade_id": 9_000_000_001 + len(self.trades),
                "side": "buy" if lots > 0 else "sell",
                "client_id": client,
                "board_id": INSTRUMENTS[ticker].board,
                "trade_date": day,
                "traded_at": datetime.combine(day, time(10))
                + timedelta(seconds=self.draw.randrange(31000)),
                "quantity": abs(lots) * INSTRUMENTS[ticker].lot,
                "price": self.market.price(ticker, day, self.draw.uniform(-0.004, 0.004)),
            }
        )

    def either_way(self, lots: int, buying: float = 0.5) -> int:
        size = max(1, round(lots * self.draw.uniform(0.8, 1.6)))
        return size if self.draw.random() < buying else -size


def trading_inputs(market: Market, draw: random.Random) -> dict[str, list[Row]]:
    robots, funds, traders, savers = (
        [f"{name}-{number:03}" for number in range(1, count + 1)]
        for name, count in (("ROBOT", 23), ("FUND", 25), ("TRADER", 26), ("SAVER", 150))
    )
    tape = Tape(market, draw)
    order_counts: list[Row] = []
    for day in market.days:
        for ticker, fund_lots in FUND_LOTS.items():
            for robot in robots[: 15 if (ticker, day) == ("GAZP", THIN_DAY) else None]:
                tape.trade(day, robot, ticker, tape.either_way(fund_lots // 8))
                key = {"trade_date": day, "client_id": robot, "instrument_id": ticker}
                order_counts.append({**key, "order_count": draw.randrange(2600, 9000)})
            for fund in funds:
                # The first fund is an exporter: it only sells dollars, and is left out of USDRUB.
                buying = 0 if (fund, ticker) == (funds[0], "USD000UTSTOM") else 0.5
                tape.trade(day, fund, ticker, tape.either_way(fund_lots, buying))
            for trader in traders:
                chosen = "USD000000TOD" if ticker == "USD000UTSTOM" else ticker
                tape.trade(day, trader, chosen, tape.either_way(fund_lots // 100))
        for saver in draw.sample(savers, 40):
            ticker = draw.choice(SAVERS_CHOICE)
            lot_price = market.price(ticker, day) * INSTRUMENTS[ticker].lot
            lots = int(6000 / lot_price if ticker == "USDFUND" else 600000 / lot_price)
            tape.trade(day, saver, ticker, tape.either_way(min(lots, 5000), buying=0.75))
    for name, script in SCRIPTS.items():
        for day_of_april, ticker, lots in script:
            tape.trade(date(2024, 4, day_of_april), f"AGENT-{name}", ticker, lots)

    individuals = [*traders, *savers, *(f"AGENT-{name}" for name in SCRIPTS)]
    return {
        "clients": [_client(name, "legal_entity") for name in robots + funds]
        + [_client(name, "individual") for name in individuals],
        "trades": tape.trades,
        "order_counts": order_counts,
        "orders": [
            {
                **{
                    key: trade[key]
                    for key in ("trade_date", "instrument_id", "client_id", "board_id")
                },
                "order_id": trade["trade_id"],
            }
            for trade in tape.trades
            if str(trade["client_id"]).startswith("SAVER")
        ],
        "reviews": _reviews(),
        "candles": _candles(market, draw),
    }


def _client(name: str, client_type: str) -> Row:
    return {
        "client_id": name,
        # A saver whose number ends in 2 is the second account of the one before.
        "golden_id": name[:-1] + "1" if name.startswith("SAVER") and name[-1] == "2" else name,
        "member_id": "BROKER-A" if name.startswith("AGENT") else "BROKER-B",
        "client_type": client_type,
        "is_resident": not name.endswith("7"),
    }


def _reviews() -> list[Row]:
    period: Row = {
        "period_start": date(2024, 4, 1),
        "period_end": date(2024, 4, 19),
        "report_date": date(2024, 4, 25),
    }
    reviews: list[Row] = [
        {"review_id": name, "agent_type": "client", "agent_id": f"AGENT-{name}", **period}
        for name in SCRIPTS
    ]
    return [
        *reviews,
        {**reviews[-1], "review_id": "SPIKE", "destabilised_at": DESTABILISED_AT},
        {"review_id": "PERSON", "agent_type": "person", "agent_id": "SAVER-011", **period},
        {"review_id": "MEMBER", "agent_type": "member", "agent_id": "BROKER-A", **period},
    ]


def _candles(market: Market, draw: random.Random) -> list[Row]:
    day = DESTABILISED_AT.date()
    moves = {minute: draw.uniform(-0.002, 0.002) for minute in range(-40, 41)}
    return [
        {
            "instrument_id": "GAZP",
            "started_at": DESTABILISED_AT.replace(second=0) + timedelta(minutes=minute),
            "high_price": market.price("GAZP", day, move + 0.001),
            "low_price": market.price("GAZP", day, move - 0.001),
            "current_price": market.price("GAZP", day, move),
        }
        for minute, move in moves.items()
    ]
