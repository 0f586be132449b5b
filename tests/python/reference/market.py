"""What the plain references share: inputs as exact fractions, and look-ups by day."""

import math
from decimal import Decimal
from fractions import Fraction

EQUITIES = {"share", "depositary_receipt", "fund_unit", "foreign_share"}


def kopecks(amount):
    if amount is None:
        return None
    return Fraction(math.floor(abs(amount) * 100 + Fraction(1, 2)), 100) * (1 if amount > 0 else -1)


def product(*factors):
    return None if None in factors else math.prod(factors)


def total(terms):
    terms = list(terms)
    return None if None in terms else sum(terms)


class Market:
    def __init__(self, tables, board_modes):
        self.instruments = {row["instrument_id"]: row for row in tables["instruments"]}
        self.clients = {row["client_id"]: row for row in tables["clients"]}
        self.modes = board_modes
        self.tables = {name: [self._exact(row) for row in rows] for name, rows in tables.items()}
        self.trades = [row for row in self.rows("trades") if not row.get("is_cancelled")]
        self.days = sorted(row["trade_date"] for row in self.rows("trading_days"))
        self.last_day = max(row["trade_date"] for row in self.trades + self.rows("prices"))

    def rows(self, table):
        return self.tables.get(table, [])

    def _exact(self, row):
        row = {k: Fraction(v) if isinstance(v, Decimal) else v for k, v in row.items()}
        while successor := self.instruments.get(row.get("instrument_id"), {}).get("renamed_to"):
            row["instrument_id"] = successor
        return row

    def kind(self, instrument):
        return self.instruments[instrument]["instrument_type"]

    def person(self, client):
        return self.clients[client].get("golden_id") or client

    def shares_for_one(self, instrument, held_on, shown_on):
        """How many shares of `shown_on` one share of `held_on` is."""
        ratio = Fraction(1)
        for split in self.rows("splits"):
            if split["instrument_id"] == instrument:
                step = Fraction(split["shares_after"], split["shares_before"])
                if held_on < split["effective_date"] <= shown_on:
                    ratio *= step
                elif shown_on < split["effective_date"] <= held_on:
                    ratio /= step
        return ratio

    def latest(self, instrument, column, day):
        """The latest (date, value) of a column of prices, up to a day."""
        known = [
            (row["trade_date"], row[column])
            for row in self.rows("prices")
            if row["instrument_id"] == instrument and row["trade_date"] <= day and row.get(column)
        ]
        return max(known, default=(None, None))

    def price_unit(self, instrument, day):
        if self.kind(instrument) == "bond":
            return product(self.latest(instrument, "face_value", day)[1], Fraction(1, 100))
        if self.kind(instrument) == "future":
            return self.latest(instrument, "point_value", day)[1]
        return 1

    def cbr_rate(self, instrument, day):
        currency = self.instruments[instrument]["currency"]
        known = [
            (row["rate_date"], row["rate"] / row.get("nominal", 1))
            for row in self.rows("fx_rates")
            if (row["currency"], row["source"]) == (currency, "cbr") and row["rate_date"] <= day
        ]
        return 1 if currency == "RUB" else max(known, default=(None, None))[1]
