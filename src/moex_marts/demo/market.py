"""The demo's calendar, instruments and synthetic prices."""

import random
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

Row = dict[str, object]

FIRST_DAY = date(2024, 1, 9)
LAST_DAY = date(2024, 4, 30)
HOLIDAYS = {date(2024, 2, 23), date(2024, 3, 8), date(2024, 5, 1)}
# GMKN splits 1 to 100, and is not traded for some days before.
SPLIT_DAY = date(2024, 4, 8)
HALT_FROM = date(2024, 4, 2)
# TCSG continues as T.
RENAME_DAY = date(2024, 3, 1)


@dataclass(frozen=True)
class Instrument:
    ticker: str
    name: str
    kind: str
    board: str
    first_price: str
    lot: int = 1
    currency: str = "RUB"
    underlying: str | None = None


INSTRUMENTS = {
    each.ticker: each
    for each in (
        Instrument("SBER", "Сбербанк", "share", "TQBR", "275.00", 10),
        Instrument("GAZP", "Газпром", "share", "TQBR", "162.00", 10),
        Instrument("SBERP", "Сбербанк-п", "share", "TQBR", "274.00", 10),
        Instrument("LKOH", "Лукойл", "share", "TQBR", "6900.0"),
        Instrument("GMKN", "Норникель", "share", "TQBR", "16000"),
        Instrument("ROSN", "Роснефть", "share", "TQBR", "590.00"),
        Instrument("VTBR", "ВТБ", "share", "TQBR", "0.023295", 10000),
        Instrument("MGNT", "Магнит", "share", "TQBR", "7000.0"),
        Instrument("NLMK", "НЛМК", "share", "TQBR", "185.00", 10),
        Instrument("MSNG", "Мосэнерго", "share", "TQBR", "3.0500", 1000),
        Instrument("T", "Т-Технологии", "share", "TQBR", "3150.0"),
        Instrument("USDFUND", "Synthetic dollar fund", "fund_unit", "TQTD", "12.50", 1, "USD"),
        Instrument("SU26238RMFS4", "ОФЗ 26238", "bond", "TQOB", "66.500"),
        Instrument("USD000000TOD", "USDRUB_TOD", "fx_pair", "CETS", "90.0000", 1000, "RUB", "USD"),
        Instrument("USD000UTSTOM", "USDRUB_TOM", "fx_pair", "CETS", "90.0000", 1000, "RUB", "USD"),
        Instrument("SiM4", "Si-6.24", "future", "RFUD", "91500", underlying="Si"),
        Instrument("RIM4", "RTS-6.24", "future", "RFUD", "112000", underlying="RTS"),
    )
}
FOLLOW_THE_DOLLAR = ("USD000000TOD", "USD000UTSTOM", "SiM4")


class Market:
    def __init__(self, draw: random.Random) -> None:
        every_day = (FIRST_DAY + timedelta(n) for n in range((LAST_DAY - FIRST_DAY).days + 8))
        self.calendar = [day for day in every_day if day.weekday() < 5 and day not in HOLIDAYS]
        self.days = [day for day in self.calendar if day <= LAST_DAY]
        self._levels: dict[tuple[str, date], float] = {}
        levels = dict.fromkeys(INSTRUMENTS, 1.0)
        for day in self.days:
            shares, dollar = draw.gauss(0.001, 0.007), draw.gauss(0.0003, 0.004)
            for ticker, instrument in INSTRUMENTS.items():
                own = (
                    draw.gauss(0, 0.002) if instrument.kind == "bond" else draw.gauss(shares, 0.008)
                )
                levels[ticker] *= 1 + (dollar if ticker in FOLLOW_THE_DOLLAR else own)
                self._levels[ticker, day] = levels[ticker]

    def price(self, ticker: str, day: date, offset: float = 0) -> Decimal:
        """The day's close, moved by the fraction `offset`, to the instrument's price step."""
        first = Decimal(INSTRUMENTS[ticker].first_price)
        price = (first * Decimal(self._levels[ticker, day] * (1 + offset))).quantize(first)
        return price / 100 if ticker == "GMKN" and day >= SPLIT_DAY else price

    def is_traded(self, ticker: str, day: date) -> bool:
        return not (ticker == "GMKN" and HALT_FROM <= day < SPLIT_DAY)

    def id_on(self, ticker: str, day: date) -> str:
        return "TCSG" if ticker == "T" and day < RENAME_DAY else ticker

    def inputs(self) -> dict[str, list[Row]]:
        instruments: list[Row] = [
            {
                "instrument_id": each.ticker,
                "name": each.name,
                "instrument_type": each.kind,
                "currency": each.currency,
                "lot_size": each.lot,
                "underlying_id": each.underlying,
            }
            for each in INSTRUMENTS.values()
        ]
        former = {"instrument_id": "TCSG", "instrument_type": "depositary_receipt"}
        return {
            "trading_days": [{"trade_date": day} for day in self.calendar],
            "instruments": [*instruments, {**former, "currency": "RUB", "renamed_to": "T"}],
            "splits": [
                {
                    "instrument_id": "GMKN",
                    "effective_date": SPLIT_DAY,
                    "shares_before": 1,
                    "shares_after": 100,
                }
            ],
            "prices": [
                self._quote(ticker, day)
                for day in self.days
                for ticker in INSTRUMENTS
                if self.is_traded(ticker, day)
            ],
            "fx_rates": [
                {
                    "rate_date": day,
                    "currency": "USD",
                    "source": source,
                    "rate": self.price("USD000UTSTOM", day, offset),
                }
                for day in self.days
                for source, offset in (("market", 0.0), ("cbr", -0.001))
            ],
        }

    def _quote(self, ticker: str, day: date) -> Row:
        is_bond = INSTRUMENTS[ticker].kind == "bond"
        point_values = {"SiM4": 1, "RIM4": self.price("USD000UTSTOM", day) / 50}
        return {
            "trade_date": day,
            "instrument_id": self.id_on(ticker, day),
            "close_price": self.price(ticker, day),
            "current_price": self.price(ticker, day, 0.0002) if ticker != "LKOH" else None,
            "last_price": self.price(ticker, day, 0.0004),
            "face_value": 1000 if is_bond else None,
            "accrued_interest": Decimal("0.19") * (day - FIRST_DAY).days + 7 if is_bond else None,
            "point_value": point_values.get(ticker),
        }
