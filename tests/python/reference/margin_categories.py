"""Categories and risk levels, as a part of reference.margin.Margin."""

from datetime import timedelta

from reference.margin_basics import latest, money, total

LEVELS = {"knur": {0, 1}, "ksur": {0, 1}, "kpur": {0, 1, 3, 5}, "kour": {0, 1, 3, 5, 8}}
DEFAULT_LEVEL = {"knur": 1, "ksur": 1, "kpur": 5, "kour": 5}


class Categories:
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
