"""Why a snapshot's figures may be wrong, as a part of reference.margin.Margin."""

from collections import defaultdict
from decimal import Decimal

from reference.margin_basics import knur_rate, latest, min_rate

MAX_AGE_DAYS = 10


def is_old(known_on, day):
    return known_on is not None and (day - known_on).days > MAX_AGE_DAYS


def is_far(one, other):
    return one > 2 * other or other > 2 * one


class Doubts:
    def currency_doubts(self, currency, day):
        if currency == "RUB":
            return set()
        rows = [r for r in self.t["fx_rates"] if r["currency"] == currency]
        market, official = (
            latest([r for r in rows if r["source"] == source], "rate_date", day)
            for source in ("market", "cbr")
        )
        if not market:
            return {"missing_fx_rate"}
        found = {"stale_fx_rate"} if is_old(market["rate_date"], day) else set()
        if official and not is_old(official["rate_date"], day):
            rates = (row["rate"] / row["nominal"] for row in (market, official))
            found |= {"fx_rate_far_from_official"} if is_far(*rates) else set()
        return found

    def price_doubts(self, asset, day):
        kind = self.kind(asset)
        if kind == "currency":
            return self.currency_doubts(asset, day)
        quoted, quoted_on = self.quote(asset, day, "last_price", "close_price")
        unit = {"bond": "face_value", "future": "point_value"}.get(kind)
        unit_value = self.quote(asset, day, unit)[0] if unit else 1
        coupons = [
            r
            for r in self.about("prices", "instrument_id", asset)
            if r.get("accrued_interest") is not None
        ]
        coupon = latest(coupons, "trade_date", day)
        close, closed_on = self.quote(asset, day, "close_price")
        trades = [
            t
            for t in self.about("trades", "instrument_id", asset)
            if t["trade_date"] == quoted_on == closed_on and not t["is_cancelled"]
        ]
        checks = {
            "missing_price": quoted is None or unit_value is None,
            "stale_price": is_old(quoted_on, day) or is_old(coupon.get("trade_date"), day),
            "missing_accrued_interest": kind == "bond" and quoted and not coupon,
            "accrued_interest_out_of_scale": coupon
            and coupon["accrued_interest"] > Decimal("0.3") * unit_value,
            "price_far_from_trades": any(is_far(close, t["price"]) for t in trades),
        }
        found = {name for name, is_found in checks.items() if is_found}
        return found | self.currency_doubts(self.instruments[asset]["currency"], day)

    def lost_rows(self, day, client):
        """The signs that some of a snapshot's rows were not loaded."""
        found = set() if self.on_day("balances", day, client, futures=True) else {"no_balances"}
        earlier = [d for d, c in self.snapshots if c == client and d < day]
        if not earlier:
            return found
        old, new = (self.quantities(d, client, True)[0] for d in (earlier[-1], day))
        old_due, new_due = self.due(earlier[-1], client), self.due(day, client)
        lost = {
            asset: "futures_vanished" if self.kind(asset) == "future" else "debt_vanished"
            for asset, units in old.items()
            if asset not in new and (units < 0 or (units and self.kind(asset) == "future"))
        }
        if any(old.get(a, 0) != new.get(a, 0) for a in {*old, *new} - lost.keys()):
            return found
        if old_due and not new_due:
            owed = [a for a, units in old_due.items() if units < 0]
            found |= {"obligations_vanished"} if set(owed) - lost.keys() else set()
        elif any(old_due.get(a, 0) != new_due.get(a, 0) for a in {*old_due, *new_due}):
            return found
        return found | set(lost.values())

    def due(self, day, client):
        due = defaultdict(Decimal)
        for row in self.on_day("obligations", day, client, futures=True):
            sign = 1 if row["kind"] == "receivable" else -1
            due[self.asset(row["asset_id"])] += sign * row["quantity"]
        return due

    def held(self, day, client, futures):
        balance, _, planned = self.quantities(day, client, futures)
        return {asset for asset, units in planned.items() if units or balance.get(asset)}

    def is_value_in_doubt(self, day, client):
        if self.lost_rows(day, client) - {"futures_vanished"} or self.continuity_doubts(
            day, client
        ):
            return True
        return any(self.price_doubts(asset, day) for asset in self.held(day, client, False))

    def rate_doubts(self, asset, position, day, client):
        found = set()
        sides = {position.quantity < 0} if position.quantity else set()
        if position.is_future:
            ordered = {side == "sell" for side, _, _ in position.orders}
            if any(position.rates[is_short] is None for is_short in sides | ordered):
                found.add("future_without_rate")
        category, level, _ = self.category(day, client)
        for is_short in sides:
            rate, sign = position.rates[is_short], 1 if is_short else -1
            if rate is None:
                found |= {"short_without_rate"} if is_short and not position.is_future else set()
                continue
            found |= {"zero_rate"} if rate == 0 else set()
            if level not in self.broker_rows(asset, day):
                continue
            floor = self.clearing_rates(asset, day, level)[is_short] or 0
            if category == "knur":
                floor = knur_rate(
                    max(floor, self.level_rates(asset, day, level)[is_short] or 0), sign
                )
            floors = [
                (rate, floor),
                (position.rates[2 + is_short], min_rate(rate, sign, position.rules)),
            ]
            if any(round(given, 6) < round(least, 6) for given, least in floors):
                found.add("broker_rate_below_formula")
        return found

    def doubts(self, day, client):
        """The column `doubts` of a snapshot."""
        found = self.lost_rows(day, client) | self.continuity_doubts(day, client)
        orders = self.on_day("open_orders", day, client, "instrument_id", True)
        for asset in self.held(day, client, True) | {
            self.asset(o["instrument_id"]) for o in orders
        }:
            if self.kind(asset) == "future" and self.rules_on(day) == 2014:
                found.add("futures_left_out")
                continue
            found |= self.price_doubts(asset, day)
            if any(len(values) < 30 for values in self.correlated(asset, day).values()):
                found.add("missing_correlation")
        for asset, position in self.positions(day, client).items():
            if asset != "RUB":
                found |= self.rate_doubts(asset, position, day, client)
        return ", ".join(sorted(found)) or None
