"""The margin rules in plain Decimal arithmetic, one snapshot at a time, from input rows."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cache

from reference.margin_basics import ONE, ZERO, knur_rate, latest, min_rate, money, total
from reference.margin_categories import Categories
from reference.margin_continuity import Continuity
from reference.margin_costs import Costs
from reference.margin_doubts import Doubts


@dataclass(frozen=True)
class Position:
    quantity: Decimal
    price: Decimal | None
    rates: tuple  # long, short, min long, min short
    index_id: str | None
    blocked: Decimal
    rules: int
    is_future: bool = False
    orders: list = field(default_factory=list)  # side, quantity, price in roubles

    def at_price(self, quantity):
        return ZERO if not quantity else None if self.price is None else quantity * self.price

    def worth(self, quantity):
        return ZERO if self.is_future else self.at_price(quantity)

    def counted(self, quantity):
        return ZERO if quantity > 0 and self.rates[0] is None else self.worth(quantity)


class Margin(Categories, Continuity, Costs, Doubts):
    def __init__(self, inputs, rules=2014, list_decides=True, unrated_short=ONE):
        self.t = defaultdict(list, inputs)
        self.rules, self.list_decides, self.unrated_short = rules, list_decides, unrated_short
        self.instruments = {row["instrument_id"]: row for row in self.t["instruments"]}
        self.clients = {row["client_id"]: row for row in self.t["clients"]}
        held = self.t["balances"] + self.t["obligations"]
        self.snapshots = sorted({(row["as_of_date"], row["client_id"]) for row in held})
        for name in (
            "price",
            "rates",
            "index",
            "correlated",
            "quantities",
            "test_met",
            "jumps",
            "of_client",
        ):
            setattr(self, name, cache(getattr(self, name)))

    def rules_on(self, day):
        if self.rules != "by_date":
            return self.rules
        return 2025 if day >= date(2025, 4, 1) else 2019 if day >= date(2019, 7, 1) else 2014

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
        if self.kind(instrument) == "future":
            point = self.quote(instrument, day, "point_value")[0]
            if point is None:
                return None
            quoted = abs(quoted) * point
        rate = self.fx(self.instruments[instrument]["currency"], day)
        units = self.instruments[instrument].get("quote_units") or 1
        return None if rate is None else quoted * rate / units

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
        terms = [(h, h.get("coefficient") or 1, p) for h, p in zip(houses, powers, strict=True)]
        down = min(max(1 - h["rate_down"] * k, ZERO) ** p for h, k, p in terms)
        up = max((1 + h["rate_up"] * k) ** p for h, k, p in terms)
        return (1 - down**2, up**2 - 1) if level == 1 else (1 - down, up - 1)

    def broker_rows(self, asset, day):
        """The broker's row in effect for each level that has one."""
        rows = [
            r for r in self.about("broker_rates", "asset_id", asset) if r["effective_date"] <= day
        ]
        return {r["risk_level"]: r for r in sorted(rows, key=lambda r: r["effective_date"])}

    def level_rates(self, asset, day, level):
        """The long and the short rate of a level, and the broker's rows that they rest on."""
        rows = self.broker_rows(asset, day)
        has_list = any(r["effective_date"] <= day for r in self.t["broker_rates"])
        if level == 0 or (self.list_decides and has_list and not rows):
            return None, None, []
        if level in rows:
            return rows[level].get("rate_long"), rows[level].get("rate_short"), [rows[level]]
        higher = [row for other, row in rows.items() if other > level]
        long, short = self.clearing_rates(asset, day, level)
        longs = [long, *(row.get("rate_long") for row in higher)]
        shorts = [short, *(row.get("rate_short") for row in higher)]
        return (
            None if None in longs else max(longs),
            None if None in shorts else max(shorts),
            higher,
        )

    def rates(self, asset, day, category, level):
        if asset == "RUB":
            return (ZERO,) * 4
        rules = self.rules_on(day)
        long, short, rows = self.level_rates(asset, day, level)
        own = next((row for row in rows if row["risk_level"] == level), {})
        if category == "knur":
            long = own.get("knur_rate_long") or knur_rate(long, -1)
            short = own.get("knur_rate_short") or knur_rate(short, 1)
        long = None if long == 1 else long

        def minimum(rate, sign, column):
            given = [row[column] for row in rows if row.get(column) and rules == 2014]
            formula = min_rate(rate, sign, rules)
            return rate and (given[0] if own and given else max([formula, *given]))

        return long, short, minimum(long, -1, "min_rate_long"), minimum(short, 1, "min_rate_short")

    def correlated(self, asset, day):
        """The figures of the last 30 trading days, for each index whose figures all pass."""
        days = sorted(r["trade_date"] for r in self.t["trading_days"] if r["trade_date"] < day)
        series = defaultdict(list)
        for row in self.about("correlations", "instrument_id", asset):
            if row["trade_date"] in days[-30:]:
                series[row["index_id"]].append(row["correlation"])
        return {
            index: values
            for index, values in series.items()
            if min(values) > Decimal("0.5") and max(values) > Decimal("0.7")
        }

    def index(self, asset, day):
        series = self.correlated(asset, day).items()
        whole = [(-sum(values), index) for index, values in series if len(values) == 30]
        return min(whole)[1] if whole else None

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

    def on_day(self, table, day, client, column="asset_id", futures=False):
        rows = [r for r in self.of_client(table, client) if r["as_of_date"] == day]
        return [r for r in rows if futures or self.kind(r[column]) != "future"]

    def quantities(self, day, client, futures=False):
        """The balance, the blocked and the planned quantity of each asset."""
        balance, blocked = defaultdict(Decimal), defaultdict(Decimal)
        for row in self.on_day("balances", day, client, futures=futures):
            balance[self.asset(row["asset_id"])] += row["quantity"]
            blocked[self.asset(row["asset_id"])] += row.get("blocked_quantity") or 0
        planned = balance.copy()
        for row in self.on_day("obligations", day, client, futures=futures):
            sign = 1 if row["kind"] == "receivable" else -1
            planned[self.asset(row["asset_id"])] += sign * row["quantity"]
        for asset, debt in self.third_party_debts(day, client):
            planned[asset] -= debt
        return balance, blocked, planned

    def positions(self, day, client):
        category, level, _ = self.category(day, client)
        rules = self.rules_on(day)
        _, blocked, planned = self.quantities(day, client, rules > 2014)
        orders = defaultdict(list)
        for row in self.on_day("open_orders", day, client, "instrument_id", rules > 2014):
            asset = self.asset(row["instrument_id"])
            price = self.price(asset, day)
            if row.get("price") and rules == 2014:
                price = self.in_roubles(row["instrument_id"], row["price"], day)
            orders[asset].append((row["side"], row["quantity"], price))
        return {
            asset: Position(
                planned.get(asset, ZERO),
                self.price(asset, day),
                self.rates(asset, day, category, level),
                self.index(asset, day),
                blocked.get(asset, ZERO),
                rules,
                self.kind(asset) == "future",
                orders.get(asset, []),
            )
            for asset in {*planned, *orders}
        }

    def risks(self, position, margin):
        """R+ and R- for the initial, minimum or adjusted margin."""
        q, p = position.quantity, position.price
        long, short = position.rates[2:] if margin == "minimum" else position.rates[:2]
        unrated = ONE if position.is_future else self.unrated_short
        if margin == "minimum":
            unrated = min_rate(unrated, 1, position.rules)
        short = unrated if short is None else short
        if position.is_future and long is None:
            long = unrated
        if margin != "adjusted" or not position.orders:
            value = position.at_price(q) if position.is_future else position.counted(q)
            return value is not None and (max(value, 0) * (long or 0), max(-value, 0) * short)
        if p is None:
            return None
        buys = [(n, limit) for side, n, limit in position.orders if side == "buy"]
        sales = [(n, limit) for side, n, limit in position.orders if side == "sell"]
        b, a = sum(n for n, _ in buys), sum(n for n, _ in sales)
        held, long = (min(q, 0), 1) if long is None else (q, long)
        if position.rules > 2014:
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

    def withheld(self, positions):
        return total(p.counted(p.blocked) for p in positions.values() if p.rules == 2025)

    def traded(self, positions, asset, bought):
        """The positions after a trade at the current price, paid for in roubles."""
        held = positions[asset]
        rouble = positions.get("RUB") or Position(ZERO, ONE, (ZERO,) * 4, None, ZERO, held.rules)
        return positions | {
            asset: replace(held, quantity=held.quantity + bought),
            "RUB": replace(rouble, quantity=rouble.quantity - held.worth(bought)),
        }

    def settled_assets(self, day, client):
        settled = self.quantities(day, client)[0].copy()
        for row in self.on_day("obligations", day, client):
            if row.get("settle_date") and row["settle_date"] <= day:
                sign = 1 if row["kind"] == "receivable" else -1
                settled[self.asset(row["asset_id"])] += sign * row["quantity"]
        prices = {asset: self.price(asset, day) for asset in settled}
        return money(
            total(prices[a] and units * prices[a] for a, units in settled.items() if units)
        )

    def portfolio(self, positions):
        value, withheld = money(self.value(positions)), money(self.withheld(positions))
        initial, minimum, adjusted = (
            money(self.margin(positions, name)) for name in ("initial", "minimum", "adjusted")
        )
        others = [p for asset, p in positions.items() if asset != "RUB"]
        npr1, npr2 = less(value, initial, withheld), less(value, minimum)
        free = less(value, adjusted, withheld)
        status = None if free is None else "normal"
        for name, room in (("restriction", free), ("demand", npr1), ("closing", npr2)):
            status = name if room is not None and room < 0 else status
        level, cap = None, Decimal("9.99")
        if npr2 is not None:
            level = cap if initial == minimum else money(npr2 / (initial - minimum))
            level = max(-cap, min(cap, level))
        rouble = positions.get("RUB")
        roubles = money(rouble.quantity - rouble.blocked) if rouble else ZERO
        return {
            "portfolio_value": value,
            "total_assets": money(total(p.worth(p.quantity) for p in positions.values())),
            "long_value": money(total(p.counted(p.quantity) for p in others if p.quantity > 0)),
            "short_value": money(total(p.worth(p.quantity) for p in others if p.quantity < 0)),
            "initial_margin": initial,
            "minimum_margin": minimum,
            "adjusted_margin": adjusted,
            "status": status,
            "demand": None if npr1 is None else max(-npr1, 0),
            "sufficiency_level": level,
            "npr1": npr1,
            "npr2": npr2,
            "withdrawable_rub": None if free is None else max(0, min(roubles, free)),
        }


def less(value, *parts):
    return None if None in (value, *parts) else value - sum(parts)
