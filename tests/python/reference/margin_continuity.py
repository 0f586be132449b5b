"""Holdings against the previous snapshot, as a part of reference.margin.Margin.

It knows trades and loans. Holdings that follow a split or an action have tests of their own.
"""

from collections import defaultdict
from decimal import Decimal

from reference.margin_costs import REPO_BOARD
from reference.margin_doubts import is_old


def is_far(one, other):
    return one * other < 0 or abs(one) > 2 * abs(other) or abs(other) > 2 * abs(one)


class Continuity:
    def own(self, day, client):
        """Balances with their obligations."""
        own = defaultdict(Decimal, self.quantities(day, client, True)[0])
        for asset, units in self.due(day, client).items():
            own[asset] += units
        return own

    def jumps(self, day, client):
        """Each asset that does not follow from the previous snapshot, with what would."""
        before = max((d for d, c in self.snapshots if c == client and d < day), default=None)
        if not before:
            return {}
        old, new = self.own(before, client), self.own(day, client)
        carried, prices = {}, {}
        for asset in {*old, *new}:
            ratio = self.split_ratio(asset, before, day)
            carried[asset] = old[asset] * ratio
            last_price = (self.price(asset, before) or 0) / ratio
            prices[asset] = (self.price(asset, day) or 0) if new[asset] else last_price
        valuables = [asset for asset in prices if self.kind(asset) != "future"]
        change = sum((new[a] - carried[a]) * prices[a] for a in valuables)
        planned = self.quantities(day, client)[2]
        gross = sum(abs(units) * (self.price(a, day) or 0) for a, units in planned.items())

        found = {}
        for asset in (a for a in prices if self.kind(a) != "currency" and new[a] != old[a]):
            trades = [
                t
                for t in self.of_client("trades", client)
                if self.current(t["instrument_id"]) == asset
                and t["trade_date"] <= day
                and not t["is_cancelled"]
            ]
            traded = carried[asset] + sum(
                t["quantity"] * (1 if t["side"] == "buy" else -1)
                for t in trades
                if t["trade_date"] > before and t["board_id"] != REPO_BOARD
            )
            expected = traded + sum(
                m["quantity"] * self.split_ratio(asset, m["movement_date"], day)
                for m in self.of_client("third_party_movements", client)
                if self.asset(m["asset_id"]) == asset
                and before < m["movement_date"] <= day
                and not m["is_in_obligations"]
            )
            gap = (new[asset] - expected) * prices[asset]
            if self.kind(asset) == "future":
                is_unpaid = bool(trades) and is_far(new[asset], carried[asset])
            else:
                is_unpaid = gap and change / gap > Decimal("0.5")
            is_unexplained = is_far(new[asset], expected) and is_far(new[asset], traded)
            if is_unexplained and is_unpaid and abs(gap) > gross / 10:
                found[asset] = expected
        return found

    def continuity_doubts(self, day, client):
        days = [d for d, c in self.snapshots if c == client and d <= day]
        found = set()
        for start in days:
            for asset, expected in self.jumps(start, client).items():
                quoted_on = self.quote(asset, day, "last_price", "close_price")[1] or start
                is_fresh = quoted_on <= start and not is_old(start, day)
                since = (self.own(d, client)[asset] for d in days if d >= start)
                if is_fresh and all(is_far(units, expected) for units in since):
                    found.add("holding_jumps")
        for split in self.t["splits"]:
            asset = split["instrument_id"]
            halted_after = self.quote(asset, split["effective_date"], "close_price")[1]
            first_seen = next((d for d in days if asset in self.own(d, client)), day)
            is_new = halted_after < first_seen and self.own(day, client)[asset]
            found |= {"split_unconfirmed"} if is_new and day < split["effective_date"] else set()
        return found
