"""The margin rules in plain Decimal arithmetic, one snapshot at a time, from input rows."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

ZERO, ONE = Decimal(0), Decimal(1)
LEVELS = {"knur": {0, 1}, "ksur": {0, 1}, "kpur": {0, 1, 3, 5}, "kour": {0, 1, 3, 5, 8}}
DEFAULT_LEVEL = {"knur": 1, "ksur": 1, "kpur": 5, "kour": 5}


def money(value):
    return None if value is None else Decimal(value).quantize(Decimal("0.01"), ROUND_HALF_UP)


def total(values):
    values = list(values)
    return None if None in values else sum(values, ZERO)


def latest(rows, date_column, day):
    return max((r for r in rows if r[date_column] <= day), key=lambda r: r[date_column], default={})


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


class Margin:
    def __init__(self, inputs, rules=2014, list_decides=True, unrated_short=ONE):
        self.t = defaultdict(list, inputs)
        self.rules, self.list_decides, self.unrated_short = rules, list_decides, unrated_short
        self.instruments = {row["instrument_id"]: row for row in self.t["instruments"]}
        self.clients = {row["client_id"]: row for row in self.t["clients"]}
        held = self.t["balances"] + self.t["obligations"]
        self.snapshots = sorted({(row["as_of_date"], row["client_id"]) for row in held})
        for name in ("price", "rates", "index", "quantities", "test_met", "of_client"):
            setattr(self, name, cache(getattr(self, name)))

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

    def accounts(self, person):
        return [c for c, row in self.clients.items() if (row.get("golden_id") or c) == person]

    def test_met(self, day, person):
        accounts = self.accounts(person)
        last = {c: d for d, c in self.snapshots if c in accounts and d <= day}
        balances, _, net = (
            money(
                total(
                    None if self.price(asset, d) is None else quantity * self.price(asset, d)
                    for c, d in last.items()
                    for asset, quantity in self.quantities(d, c)[part].items()
                    if quantity
                )
            )
            for part in range(3)
        )
        if net is not None and net >= 3_000_000:
            return "net_assets"
        trades = [t for c in accounts for t in self.of_client("trades", c) if not t["is_cancelled"]]
        starts = [d for c in accounts if (d := self.clients[c].get("service_started_on"))]
        start = min(starts or [t["trade_date"] for t in trades], default=day)
        days = {
            t["trade_date"]
            for t in trades
            if day - timedelta(180) < t["trade_date"] <= day
            and self.kind(t["instrument_id"]) != "fx_pair"
        }
        has_experience = (day - start).days >= 180 and len(days) >= 5
        return "experience" if has_experience and (balances or 0) >= 600_000 else None

    def category(self, day, client):
        """The category, the level, and the day that the ground for KPUR arose."""
        person = self.clients[client].get("golden_id") or client
        accounts = self.accounts(person)
        opening = {self.clients[c].get("risk_category") for c in accounts}
        assigned = [
            row
            for c in accounts
            for row in self.of_client("category_assignments", c)
            if row["effective_date"] <= day
        ]
        grounds = [row["effective_date"] for row in assigned if row["risk_category"] == "kpur"]
        earlier = {d for d, c in self.snapshots if c in accounts and d < day}
        grounds += [d for d in earlier if self.test_met(d, person)]
        if self.rules == 2025:
            since = (self.clients[c].get("qualified_investor_since") for c in accounts)
            grounds += [d for d in since if d and d <= day]
        qualified_on = None
        if self.clients[client]["client_type"] == "legal_entity":
            category = "kour"
        elif "kpur" in opening:
            category = "kpur"
        elif grounds:
            category, qualified_on = "kpur", min(grounds)
        elif self.rules == 2025:
            category = latest(assigned, "effective_date", day).get("risk_category")
            category = category or ("ksur" if "ksur" in opening else "knur")
        else:
            category = "ksur"
        request = latest(self.of_client("risk_level_requests", client), "requested_on", day)
        level = request.get("risk_level")
        if level not in LEVELS[category] or (level == 8 and not request["is_bank_approved"]):
            level = DEFAULT_LEVEL[category]
        return category, level, qualified_on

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

    def costs(self):
        """The amount for each (day, client, cost type)."""
        turnover, costs = defaultdict(Decimal), {}
        for row in self.t["trades"]:
            day, name = row["trade_date"], row["instrument_id"]
            is_security = self.kind(name) not in ("future", "fx_pair")
            if is_security and not row["is_cancelled"] and row["board_id"] != "EQRP":
                face = self.quote(name, day, "face_value")[0] if self.kind(name) == "bond" else 100
                rate = self.fx(self.instruments[name]["currency"], day)
                turnover[day, row["client_id"]] += (
                    row["quantity"] * row["price"] * face / 100 * rate
                )

        def tier(day, client):
            rows = [
                r for r in self.t["tariffs"] if r["tariff_id"] == self.clients[client]["tariff_id"]
            ]
            version = latest(rows, "effective_date", day)["effective_date"]
            rows = [r for r in rows if r["effective_date"] == version]
            return rows[0] | latest(rows, "turnover_from", turnover.get((day, client), 0))

        for (day, client), amount in turnover.items():
            if self.clients[client].get("tariff_id"):
                costs[day, client, "commission"] = amount * tier(day, client)["commission_rate"]
        calendar = [row["trade_date"] for row in self.t["trading_days"]]
        for day, client in self.snapshots:
            if not self.clients[client].get("tariff_id") or day not in calendar:
                continue
            net = self.quantities(day, client)[0].copy()
            for row in self.on_day("obligations", day, client):
                sign = {"receivable": 1, "payable": -1, "broker_fee": 0}[row["kind"]]
                net[self.asset(row["asset_id"])] += sign * row["quantity"]
            loans = defaultdict(list)
            for asset, quantity in net.items():
                if quantity < 0:
                    kind = "money" if self.kind(asset) == "currency" else "securities"
                    value = self.price(asset, day) and -quantity * self.price(asset, day)
                    loans[f"{kind}_interest"].append(value)
                    loans["repo_commission"].append(value)
            later = [d for d in calendar if d > day]
            for kind, values in loans.items():
                amount = total(values) and total(values) * tier(day, client)[f"{kind}_rate"]
                if amount and kind != "repo_commission":
                    amount = amount * (min(later) - day).days / 365 if later else None
                costs[day, client, kind] = amount
        return {key: money(amount) for key, amount in costs.items()}
