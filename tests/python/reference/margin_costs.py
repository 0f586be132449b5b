"""Commission and the cost of borrowing, as a part of reference.margin.Margin."""

from collections import defaultdict
from decimal import Decimal

from reference.margin_basics import latest, money, total


class Costs:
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
