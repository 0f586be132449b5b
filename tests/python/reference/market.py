"""What the plain references share: inputs as exact fractions, and look-ups by day."""

import math
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

EQUITIES = {"share", "depositary_receipt", "fund_unit", "foreign_share"}
BOARD_CURRENCIES = {
    **dict.fromkeys(["TQBR", "TQTF", "SMAL", "PSEQ"], "RUB"),
    **dict.fromkeys(["TQTD", "TQBD"], "USD"),
}


def rounded(amount, places):
    whole = math.floor(abs(amount) * 10**places + Fraction(1, 2))
    return Fraction(whole if amount > 0 else -whole, 10**places)


def kopecks(amount):
    return None if amount is None else rounded(amount, 2)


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
        self.days = sorted(row["trade_date"] for row in self.rows("trading_days"))
        self.board_currencies = BOARD_CURRENCIES | {
            row["board_id"]: row["currency"] for row in self.rows("boards") if row.get("currency")
        }
        live = [row for row in self.rows("trades") if not row.get("is_cancelled")]
        self.last_day = max(row["trade_date"] for row in live + self.rows("prices"))
        self.trades = [self._counted(trade) for trade in live if not self._is_swap(trade)]

    def rows(self, table):
        return self.tables.get(table, [])

    def _is_swap(self, trade):
        return self.kind(trade["instrument_id"]) == "fx_swap"

    def _exact(self, row):
        row = {k: Fraction(v) if isinstance(v, Decimal) else v for k, v in row.items()}
        while successor := self.instruments.get(row.get("instrument_id"), {}).get("renamed_to"):
            row["instrument_id"] = successor
        return row

    def _counted(self, trade):
        """The trade on its trading day, priced in its instrument's currency."""
        name, session = trade["instrument_id"], trade["trade_date"]
        day, own = self.trading_day(session), self.instruments[name]["currency"]
        currency = trade.get("currency") or self.board_currencies.get(trade["board_id"]) or own
        if self.kind(name) in ("bond", "future", "option"):
            currency = own
        price = trade["price"]
        if currency != own:
            roubles, rate = product(price, self.rate(currency, day)), self.rate(own, day)
            price = roubles and rate and rounded(roubles / rate, 10)
        session_end = datetime.combine(session, time.max) if session != day else None
        return trade | {
            "trade_date": day,
            "session_date": session,
            "ordered_at": trade.get("traded_at") or session_end,
            "price": price,
            "given_price": trade["price"],
            "price_currency": currency,
        }

    def trading_day(self, day):
        """The day itself if it trades, else the next that does."""
        listed = [each for each in self.days if each >= day]
        if listed and self.days[0] <= day:
            return listed[0]
        return day + timedelta(0 if day.weekday() < 5 else 7 - day.weekday())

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

    def face_value(self, instrument, day):
        return self.latest(instrument, "face_value", day)[1]

    def price_unit(self, instrument, day):
        per_unit = 1 / Fraction(self.instruments[instrument].get("quote_units") or 1)
        if self.kind(instrument) == "bond":
            return product(self.face_value(instrument, day), Fraction(1, 100), per_unit)
        if self.kind(instrument) in ("future", "option"):
            return product(self.latest(instrument, "point_value", day)[1], per_unit)
        return per_unit

    def rate(self, currency, day):
        """The Bank of Russia's rate in effect, for one unit."""
        known = [
            (row["rate_date"], Fraction(row["rate"]) / (row.get("nominal") or 1))
            for row in self.rows("fx_rates")
            if (row["currency"], row["source"]) == (currency, "cbr") and row["rate_date"] <= day
        ]
        return 1 if currency == "RUB" else max(known, default=(None, None))[1]

    def cbr_rate(self, instrument, day):
        return self.rate(self.instruments[instrument]["currency"], day)

    def given_unit_rub(self, trade):
        """The roubles in one unit of a trade's price as it was given."""
        name, day = trade["instrument_id"], trade["trade_date"]
        return product(self.price_unit(name, day), self.rate(trade["price_currency"], day))
