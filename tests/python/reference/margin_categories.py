"""Categories and risk levels, as a part of reference.margin.Margin."""

from datetime import date, timedelta

from reference.margin_basics import latest, money, total
from reference.margin_costs import REPO_BOARD

KNUR_FROM = date(2025, 4, 1)
LEVELS = {"knur": {0, 1}, "ksur": {0, 1}, "kpur": {0, 1, 3, 5}, "kour": {0, 1, 3, 5, 8}}
DEFAULT_LEVEL = {"knur": 1, "ksur": 1, "kpur": 5, "kour": 5}


class Categories:
    def accounts(self, person):
        return [c for c, row in self.clients.items() if (row.get("golden_id") or c) == person]

    def trades_of(self, person):
        trades = (t for c in self.accounts(person) for t in self.of_client("trades", c))
        return [t for t in trades if not t.get("is_cancelled")]

    def start_dates(self, person):
        starts = (self.clients[c].get("service_started_on") for c in self.accounts(person))
        return [day for day in starts if day]

    def test_met(self, day, person):
        held = [c for c in self.accounts(person) if (day, c) in self.snapshots]
        if any(self.is_value_in_doubt(day, c) for c in held):
            return None
        balances, _, net = (
            money(
                total(
                    None if self.price(asset, day) is None else quantity * self.price(asset, day)
                    for c in held
                    for asset, quantity in self.quantities(day, c)[part].items()
                    if quantity and self.kind(asset) != "future"
                )
            )
            for part in range(3)
        )
        if net is not None and net >= 3_000_000:
            return "net_assets"
        trades = [(self.counts_on(t["trade_date"]), t) for t in self.trades_of(person)]
        start = min(self.start_dates(person) or [on for on, _ in trades], default=day)
        days = {
            on
            for on, t in trades
            if day - timedelta(180) < on <= day
            and self.kind(t["instrument_id"]) != "fx_pair"
            and t["board_id"] != REPO_BOARD
        }
        has_experience = (day - start).days >= 180 and len(days) >= 5
        return "experience" if has_experience and (balances or 0) >= 600_000 else None

    def is_earlier_client(self, person):
        seen = self.start_dates(person)
        seen += [self.counts_on(t["trade_date"]) for t in self.trades_of(person)]
        seen += [day for day, c in self.snapshots if c in self.accounts(person)]
        return self.rules == "by_date" and min(seen) < KNUR_FROM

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
        has_knur = self.rules_on(day) == 2025
        given = opening | {row["risk_category"] for row in assigned}
        if has_knur and not given & {"ksur", "knur"}:
            since = (self.clients[c].get("qualified_investor_since") for c in accounts)
            earliest = KNUR_FROM if self.rules == "by_date" else date.min
            grounds += [max(d, earliest) for d in since if d and d <= day]
        qualified_on = None
        if self.clients[client]["client_type"] == "legal_entity":
            category = "kour"
        elif "kpur" in opening:
            category = "kpur"
        elif grounds:
            category, qualified_on = "kpur", min(grounds)
        elif has_knur:
            category = latest(assigned, "effective_date", day).get("risk_category")
            category = category or max(opening & {"ksur", "knur"}, default=None)
            category = category or ("ksur" if self.is_earlier_client(person) else "knur")
        else:
            category = "ksur"
        granted = [
            row
            for row in self.of_client("risk_level_requests", client)
            if row["risk_level"] in LEVELS[category]
            and (row["risk_level"] != 8 or row.get("is_bank_approved"))
        ]
        level = latest(granted, "requested_on", day).get("risk_level", DEFAULT_LEVEL[category])
        return category, level, qualified_on
