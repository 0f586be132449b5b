"""The margin rules in plain Decimal arithmetic, one snapshot at a time, from input rows."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cache

from reference.margin_basics import ONE, ZERO, latest, money, total
from reference.margin_categories import Categories
from reference.margin_costs import Costs


@dataclass(frozen=True)
class Position:
    quantity: Decimal
    price: Decimal | None
    rates: tuple  # long, short, min long, min short
    index_id: str | None
    blocked: Decimal
    orders: list = field(default_factory=list)  # side, quantity, price in roubles

    def worth(self, quantity):
        return ZERO if not quantity else None if self.price is None else quantity * self.price

    def counted(self, quantity):
        return ZERO if quantity > 0 and self.rates[0] is None else self.worth(quantity)


class Margin(Categories, Costs):
    def __init__(self, inputs, rules=2014, list_decides=True, unrated_short=ONE):
        self.t = defaultdict(list, inputs)
        self.rules, self.list_decides, self.unrated_short = rules, list_decides, unrated_short
        self.instruments = {row["instrument_id"]: row for row in self.t["instruments"]}
        self.clients = {row["client_id"]: row for row in self.t["clients"]}
        held = self.t["balances"] + self.t["obligations"]
        self.snapshots = sorted({(row["as_of_date"], row["client_id"]) for row in held})
        for name in ("price", "rates", "index", "quantities", "test_met", "of_client"):
            setattr(self, name, cache(getattr(self, name)))

    def rules_on(self, day):
        if self.rules != "by_date":
            return self.rules
        return 2025 if day >= date(2025, 4, 1) else 2019 if day >= date(2019, 7, 1) else 2014

    def is_value_in_doubt(self, day, client):
        return False

    def of_client(self, table, client):
        return [row for row in self.t[table] if row["client_id"] == client]

    def kind(self, name):
        return self.instruments.get(name, {}).get("instrument_type", "currency")

    def current(self, name):
        return self.instruments.get(name, {}).get("renamed_to") or name

    def asset(self, name):
        is_pair = self.kind(name) == "fx_pair"
        return self.instruments[name]["underlying_id"] if is_pair else self.current(name)

    def about(self, table, column, asset):
        return [row for row in self.t[table] if self.current(row[column]) == asset]

    def split_ratio(self, asset, since, day):
        ratio = ONE
        for split in self.about("splits", "instrument_id", asset):
            if since < split["effective_date"] <= day:
                ratio *= Decimal(split["shares_after"]) / split["shares_before"]
        return ratio

    def fx(self, currency, day):
        rows = [
            r for r in self.t["fx_rates"] if (r["currency"], r["source"]) == (currency, "market")
        ]
        row = latest(rows, "rate_date", day)
        return ONE if currency == "RUB" else row["rate"] / row["nominal"] if row else None

    def quote(self, asset, day, *columns):
        rows = [r for r in self.about("prices", "instrument_id", asset) if any(map(r.get, columns))]
        row = latest(rows, "trade_date", day)
        return next((row[c] for c in columns if row.get(c)), None), row.get("trade_date")

    def in_roubles(self, instrument, quoted, day):
        if self.kind(instrument) == "bond":
            quoted *= self.quote(instrument, day, "face_value")[0] / 100
            quoted += self.quote(instrument, day, "accrued_interest")[0] or 0
        rate = self.fx(self.instruments[instrument]["currency"], day)
        return None if rate is None else quoted * rate

    def price(self, asset, day):
        if self.kind(asset) == "currency":
            return self.fx(asset, day)
        quoted, on = self.quote(asset, day, "last_price", "close_price")
        return quoted and self.in_roubles(asset, quoted / self.split_ratio(asset, on, day), day)

    def clearing_rates(self, asset, day, level):
        rows = self.about("clearing_rates", "asset_id", asset)
        houses = [
            latest([r for r in rows if r["clearing_house"] == house], "effective_date", day)
            for house in {r["clearing_house"] for r in rows if r["effective_date"] <= day}
        ]
        if not houses:
            return None, None
        powers = [ONE if level == 8 else (Decimal(2) / h["horizon_days"]).sqrt() for h in houses]
        down = min((1 - h["rate_down"]) ** p for h, p in zip(houses, powers, strict=True))
        up = max((1 + h["rate_up"]) ** p for h, p in zip(houses, powers, strict=True))
        return (1 - down**2, up**2 - 1) if level == 1 else (1 - down, up - 1)

    def min_short(self, rate):
        return (1 + rate).sqrt() - 1 if self.rules == 2014 else rate / 2

    def rates(self, asset, day, category, level):
        if asset == "RUB":
            return (ZERO,) * 4
        listed = [r for r in self.t["broker_rates"] if r["effective_date"] <= day]
        own = [r for r in listed if self.current(r["asset_id"]) == asset]
        row = latest([r for r in own if r["risk_level"] == level], "effective_date", day)
        if level == 0 or (self.list_decides and listed and not own):
            return (None,) * 4
        long, short = (
            (row.get("rate_long"), row.get("rate_short"))
            if row
            else self.clearing_rates(asset, day, level)
        )
        if category == "knur":
            long = long and 1 - (1 - long) ** Decimal("1.4")
            short = short and (1 + short) ** Decimal("1.4") - 1
        long = None if long == 1 else long
        given = row if self.rules == 2014 else {}
        min_long = long and (1 - (1 - long).sqrt() if self.rules == 2014 else long / 2)
        return (
            long,
            short,
            long and (given.get("min_rate_long") or min_long),
            short and (given.get("min_rate_short") or self.min_short(short)),
        )

    def index(self, asset, day):
        days = sorted(r["trade_date"] for r in self.t["trading_days"] if r["trade_date"] < day)[
            -30:
        ]
        series = defaultdict(list)
        for row in self.about("correlations", "instrument_id", asset):
            if row["trade_date"] in days:
                series[row["index_id"]].append(row["correlation"])
        qualifying = [
            (-sum(values), index)
            for index, values in series.items()
            if len(values) == 30 and min(values) > Decimal("0.5") and max(values) > Decimal("0.7")
        ]
        return min(qualifying)[1] if qualifying else None

    def third_party_debts(self, day, client):
        debts = defaultdict(Decimal)
        movements = self.of_client("third_party_movements", client)
        for row in sorted(movements, key=lambda r: (r["movement_date"], -r["quantity"])):
            asset, contract = self.asset(row["asset_id"]), row["contract_type"]
            if self.kind(asset) == "currency":
                is_debt = row["counterparty_type"] == "other_legal_entity" and contract != "other"
            else:
                is_debt = contract in ("loan", "tripartite")
            if is_debt and row["movement_date"] <= day and not row.get("is_in_obligations"):
                key = asset, row["counterparty_id"]
                moved = row["quantity"] * self.split_ratio(asset, row["movement_date"], day)
                debts[key] = max(ZERO, debts[key] + moved)
        return [(asset, debt) for (asset, _), debt in debts.items() if debt]

    def on_day(self, table, day, client, column="asset_id"):
        rows = self.of_client(table, client)
        return [r for r in rows if r["as_of_date"] == day and self.kind(r[column]) != "future"]

    def quantities(self, day, client):
        """The balance, the blocked and the planned quantity of each asset."""
        balance, blocked = defaultdict(Decimal), defaultdict(Decimal)
        for row in self.on_day("balances", day, client):
            balance[self.asset(row["asset_id"])] += row["quantity"]
            blocked[self.asset(row["asset_id"])] += row.get("blocked_quantity") or 0
        planned = balance.copy()
        for row in self.on_day("obligations", day, client):
            sign = 1 if row["kind"] == "receivable" else -1
            planned[self.asset(row["asset_id"])] += sign * row["quantity"]
        for asset, debt in self.third_party_debts(day, client):
            planned[asset] -= debt
        return balance, blocked, planned

    def positions(self, day, client):
        category, level, _ = self.category(day, client)
        _, blocked, planned = self.quantities(day, client)
        orders = defaultdict(list)
        for row in self.on_day("open_orders", day, client, "instrument_id"):
            asset = self.asset(row["instrument_id"])
            price = self.price(asset, day)
            if row.get("price") and self.rules == 2014:
                price = self.in_roubles(row["instrument_id"], row["price"], day)
            orders[asset].append((row["side"], row["quantity"], price))
        return {
            asset: Position(
                planned.get(asset, ZERO),
                self.price(asset, day),
                self.rates(asset, day, category, level),
                self.index(asset, day),
                blocked.get(asset, ZERO),
                orders.get(asset, []),
            )
            for asset in {*planned, *orders}
        }

    def risks(self, position, margin):
        """R+ and R- for the initial, minimum or adjusted margin."""
        q, p = position.quantity, position.price
        long, short = position.rates[2:] if margin == "minimum" else position.rates[:2]
        if short is None:
            short = (
                self.min_short(self.unrated_short) if margin == "minimum" else self.unrated_short
            )
        if margin != "adjusted" or not position.orders:
            value = position.counted(q)
            return value is not None and (max(value, 0) * (long or 0), max(-value, 0) * short)
        if p is None:
            return None
        buys = [(n, limit) for side, n, limit in position.orders if side == "buy"]
        sales = [(n, limit) for side, n, limit in position.orders if side == "sell"]
        b, a = sum(n for n, _ in buys), sum(n for n, _ in sales)
        held, long = (min(q, 0), 1) if long is None else (q, long)
        if self.rules > 2014:
            return max(0, (held + b) * p * long), max(0, (a - q) * p * short)
        low, high = min([p] + [x for _, x in buys]), max([p] + [x for _, x in sales])
        cost, proceeds = sum(n * x for n, x in buys), sum(n * x for n, x in sales)
        return (
            max(0, held * (p - low) + cost - b * low + max(0, (held + b) * low * long)),
            max(0, q * (p - high) + a * high - proceeds + max(0, (a - q) * high * short)),
        )

    def margin(self, positions, margin):
        groups = defaultdict(list)
        for asset, position in positions.items():
            if not (risks := self.risks(position, margin)):
                return None
            groups[position.index_id or ("alone", asset)].append(risks)
        return sum(max(map(sum, zip(*group, strict=True))) for group in groups.values())

    def value(self, positions):
        return total(p.counted(p.quantity) for p in positions.values())

    def blocked_value(self, positions):
        return total(p.counted(p.blocked) for p in positions.values())

    def traded(self, positions, asset, bought):
        """The positions after a trade at the current price, paid for in roubles."""
        rouble = positions.get("RUB") or Position(ZERO, ONE, (ZERO,) * 4, None, ZERO)
        held = positions[asset]
        return positions | {
            asset: replace(held, quantity=held.quantity + bought),
            "RUB": replace(rouble, quantity=rouble.quantity - bought * held.price),
        }

    def portfolio(self, positions):
        value = money(self.value(positions))
        initial, minimum, adjusted = (
            money(self.margin(positions, name)) for name in ("initial", "minimum", "adjusted")
        )
        others = [p for asset, p in positions.items() if asset != "RUB"]
        figures = {
            "portfolio_value": value,
            "total_assets": money(total(p.worth(p.quantity) for p in positions.values())),
            "long_value": money(total(p.counted(p.quantity) for p in others if p.quantity > 0)),
            "short_value": money(total(p.worth(p.quantity) for p in others if p.quantity < 0)),
            "initial_margin": initial,
            "minimum_margin": minimum,
            "adjusted_margin": adjusted,
        }
        if value is None:
            return figures | dict.fromkeys(
                ["status", "demand", "sufficiency_level", "npr1", "npr2"]
            )
        if value < initial:
            status = "closing" if value < minimum else "demand"
        else:
            status = None if adjusted is None else "restriction" if value < adjusted else "normal"
        cap = Decimal("9.99")
        level = cap if initial == minimum else money((value - minimum) / (initial - minimum))
        blocked = money(self.blocked_value(positions)) if self.rules == 2025 else 0
        return figures | {
            "status": status,
            "demand": max(initial - value, 0),
            "sufficiency_level": max(-cap, min(cap, level)),
            "npr1": None if blocked is None else value - initial - blocked,
            "npr2": value - minimum,
        }
