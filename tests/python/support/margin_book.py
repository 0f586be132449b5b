"""A seeded, synthetic broker's book in which every margin rule has something to do."""

import random
from datetime import date, timedelta
from decimal import Decimal

DAYS = [d for n in range(275) if (d := date(2023, 7, 3) + timedelta(n)).weekday() < 5]
# A Thursday, a Friday, the Saturday after it, and a day after the split.
SNAPSHOT_DAYS = [date(2024, 3, 14), date(2024, 3, 15), date(2024, 3, 16), date(2024, 3, 20)]
NEXT_DAY = date(2024, 3, 21)
SPLIT_DAY = date(2024, 3, 19)
# The account TWIN holds this many times what BASE does.
SCALE = 7

# id: type, currency, lot, price
INSTRUMENTS = {
    "A": ("share", "RUB", 10, "290"),
    "B": ("share", "RUB", 1, "7400"),
    "C": ("share", "RUB", 10000, "0.023295"),
    "D": ("share", "RUB", 100, "55"),
    "UNLISTED": ("share", "RUB", 10, "120"),
    "SPLIT": ("share", "RUB", 1, "1500"),
    "OLD": ("share", "RUB", 1, "3000"),
    "NEW": ("share", "RUB", 1, "3000"),
    "BOND": ("bond", "RUB", 1, "96"),
    "FOREIGN": ("foreign_share", "USD", 1, "40"),
    "UNPRICED": ("share", "RUB", 1, "100"),
    "FUTURE": ("future", "RUB", 1, "90000"),
    "UNRATED_FUTURE": ("future", "RUB", 1, "30000"),
    "USDRUB": ("fx_pair", "RUB", 1000, "91"),
}
ROUBLE_PRICES = {name: Decimal(row[3]) for name, row in INSTRUMENTS.items() if name != "USDRUB"}
ROUBLE_PRICES |= {"BOND": Decimal(980), "FOREIGN": Decimal(3640), "USD": Decimal(91)}
FUTURES = {"FUTURE", "UNRATED_FUTURE"}


class Book(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.tables = {}
        self.add_market()
        self.add_rates()
        for number in range(70):
            self.add_client(number)
        self.add("clients", client_id="BASE", client_type="legal_entity", is_resident=True)
        self.add("clients", client_id="TWIN", client_type="legal_entity", is_resident=True)
        for day in SNAPSHOT_DAYS:
            self.add_day(day)

    def add(self, table, **row):
        self.tables.setdefault(table, []).append(row)

    def decimal(self, low, high, places=4):
        return Decimal(f"{self.uniform(low, high):.{places}f}")

    def near(self, price, spread=0.08):
        return round(Decimal(price) * self.decimal(1 - spread, 1 + spread), 6)

    def maybe(self, chance, value):
        return value if self.random() < chance else None

    def units(self, asset, roubles):
        return Decimal(max(1, int(self.decimal(0.1, 1) * roubles / ROUBLE_PRICES.get(asset, 1))))

    def add_market(self):
        for day in DAYS:
            self.add("trading_days", trade_date=day)
        for name, (kind, currency, lot, _) in INSTRUMENTS.items():
            row = {"instrument_id": name, "instrument_type": kind, "currency": currency}
            links = {"OLD": {"renamed_to": "NEW"}, "USDRUB": {"underlying_id": "USD"}}
            self.add("instruments", **row, lot_size=lot, **links.get(name, {}))
        self.add(
            "splits",
            instrument_id="SPLIT",
            effective_date=SPLIT_DAY,
            shares_before=1,
            shares_after=8,
        )
        for day in [DAYS[0], *(d for d in DAYS if date(2024, 3, 11) <= d <= NEXT_DAY)]:
            for source in ("market", "cbr"):
                row = {"rate_date": day, "currency": "USD", "source": source, "nominal": 10}
                self.add("fx_rates", **row, rate=self.near(910, 0.02))
            skipped = {"UNPRICED", "NEW" if day < SPLIT_DAY else "OLD"}
            skipped |= {"SPLIT"} if day > SNAPSHOT_DAYS[0] else set()
            for name in sorted(INSTRUMENTS.keys() - skipped):
                price = INSTRUMENTS[name][3]
                row = {
                    "close_price": self.near(price),
                    "last_price": self.maybe(0.7, self.near(price)),
                }
                if name == "BOND":
                    row |= {"face_value": Decimal(1000), "accrued_interest": self.decimal(1, 40, 2)}
                if name in FUTURES:
                    row["point_value"] = self.decimal(0.9, 1.1, 5)
                self.add("prices", trade_date=day, instrument_id=name, **row)
        for name, index, low in [
            ("A", "IMOEX", 0.55),
            ("A", "OIL", 0.51),
            ("B", "IMOEX", 0.6),
            ("C", "OIL", 0.6),
            ("D", "IMOEX", 0.49),
            ("UNLISTED", "IMOEX", 0.6),
            ("OLD", "IMOEX", 0.6),
            ("SPLIT", "OIL", 0.6),
        ]:
            # B leaves its set on the later snapshots, for want of one figure.
            for day in (d for d in DAYS[-50:] if (name, d) != ("B", SPLIT_DAY)):
                row = {"trade_date": day, "instrument_id": name, "index_id": index}
                self.add("correlations", **row, correlation=self.decimal(low, 0.85))

    def add_rates(self):
        for asset in sorted(ROUBLE_PRICES.keys() - {"NEW", "UNRATED_FUTURE"}):
            for house, day in [("NCC", DAYS[0]), ("SPB", DAYS[9]), ("NCC", SNAPSHOT_DAYS[1])]:
                row = {"effective_date": day, "clearing_house": house, "asset_id": asset}
                rates = {"rate_down": self.decimal(0.05, 0.3), "rate_up": self.decimal(0.05, 0.3)}
                rates["coefficient"] = {"A": Decimal("1.25"), "D": Decimal("0.8")}.get(asset)
                self.add("clearing_rates", **row, **rates, horizon_days=self.choice([1, 2, 3, 5]))
            # The broker's list starts after the first snapshot.
            for level in self.sample([1, 3, 5, 8], 2) if asset != "UNLISTED" else []:
                long = self.choice([None, Decimal(1), *(self.decimal(0.2, 0.7) for _ in range(4))])
                self.add(
                    "broker_rates",
                    effective_date=SNAPSHOT_DAYS[1],
                    asset_id=asset,
                    risk_level=level,
                    rate_long=long,
                    rate_short=self.maybe(0.6, self.decimal(0.2, 1.2)),
                    min_rate_long=self.maybe(0.3, self.decimal(0.1, 0.2)),
                    knur_rate_long=self.maybe(0.5 * (level == 1), self.decimal(0.4, 0.9)),
                    knur_rate_short=self.maybe(0.5 * (level == 1), self.decimal(0.4, 1.5)),
                )
        carry = ["repo_commission_rate", "money_interest_rate", "securities_interest_rate"]
        for day in (DAYS[0], SNAPSHOT_DAYS[1]):
            for turnover in (0, 100_000):
                row = {"tariff_id": "T", "effective_date": day, "turnover_from": turnover}
                rates = {name: self.decimal(0.01, 0.2) for name in carry if not turnover}
                self.add("tariffs", **row, commission_rate=self.decimal(0.001, 0.003), **rates)

    def add_client(self, number):
        client, is_company = f"K{number}", number >= 58
        self.add(
            "clients",
            client_id=client,
            golden_id=f"P{number // 2}" if number < 24 else None,
            client_type="legal_entity" if is_company else "individual",
            is_resident=True,
            service_started_on=self.maybe(0.4, self.choice(DAYS[:90])),
            risk_category=None if is_company else self.maybe(0.25, self.choice(["kpur", "ksur"])),
            qualified_investor_since=self.maybe(0.1, self.choice(DAYS[-20:])),
            tariff_id=self.maybe(0.7, "T"),
        )
        if not is_company and self.random() < 0.25:
            row = {"effective_date": DAYS[-20 + number % 12], "client_id": client}
            self.add("category_assignments", **row, risk_category=self.choice(["ksur", "kpur"]))
        for day in self.sample(DAYS[-25:], self.choice([0, 1, 2]) + is_company):
            level = self.choice([3, 8, 8] if is_company else [0, 1, 3, 5, 8])
            row = {"requested_on": day, "client_id": client, "risk_level": level}
            self.add("risk_level_requests", **row, is_bank_approved=self.random() < 0.6)
        for day in self.sample(DAYS[:-12], self.randint(0, 12)):
            self.add_trade(client, day)
        if self.random() < 0.4:
            self.add_movements(client)

    def add_trade(self, client, day):
        name = self.choice(["A", "BOND", "FOREIGN", "FUTURE", "USDRUB"])
        self.add(
            "trades",
            trade_id=len(self.tables.get("trades", [])),
            instrument_id=name,
            side=self.choice(["buy", "sell"]),
            client_id=client,
            board_id="EQRP" if self.random() < 0.1 else "TQBR",
            currency=INSTRUMENTS[name][1],
            trade_date=day,
            quantity=self.units(name, 300_000),
            price=self.near(INSTRUMENTS[name][3]),
            is_cancelled=self.random() < 0.1,
        )

    def add_movements(self, client):
        asset = self.choice(["RUB", "USD", "SPLIT", "OLD"])
        terms = {
            "client_id": client,
            "asset_id": asset,
            "counterparty_type": self.choice(["other_legal_entity"] * 3 + ["individual"]),
            "contract_type": self.choice(["loan", "tripartite", "other", "unconfirmed"]),
            "is_in_obligations": self.random() < 0.15,
        }
        for number, day in enumerate(self.sample([d for d in DAYS[-20:] if d < SPLIT_DAY], 4)):
            self.add(
                "third_party_movements",
                **terms,
                movement_id=f"{client}-{number}",
                movement_date=day,
                counterparty_id=self.choice("XY"),
                quantity=self.units(asset, 80_000) * self.choice([1, 1, -1]),
            )

    def add_day(self, day):
        for number in range(70):
            if self.random() < 0.8:
                self.add_snapshot(day, f"K{number}")
            if day in DAYS and self.random() < 0.3:
                self.add_trade(f"K{number}", day)
        for asset in ("RUB", "A", "B", "BOND", "USD"):
            quantity = self.units(asset, 200_000) * self.choice([1, -1])
            for client, scale in (("BASE", 1), ("TWIN", SCALE)):
                row = {"as_of_date": day, "client_id": client, "asset_id": asset}
                self.add("balances", **row, quantity=quantity * scale)

    def add_snapshot(self, day, client):
        key, size = (
            {"as_of_date": day, "client_id": client},
            self.choice([2, 2, 2, 5, 8, 30]) * 100_000,
        )
        choices = [a for a in ROUBLE_PRICES if a != "UNPRICED" or self.random() < 0.2]
        assets, invested = self.sample(choices, self.randint(0, 5)), 0
        for asset in assets:
            quantity = self.units(asset, size) * self.choice([1, 1, -1])
            blocked = self.maybe(0.15, max(quantity // 3, 0))
            self.add("balances", **key, asset_id=asset, quantity=quantity, blocked_quantity=blocked)
            invested += 0 if asset in FUTURES else quantity * ROUBLE_PRICES[asset]
        own_funds = self.decimal(-0.1, 1.6) * size
        roubles = round(own_funds - invested, 2)
        blocked = self.maybe(0.1, max(roubles // 2, 0))
        self.add("balances", **key, asset_id="RUB", quantity=roubles, blocked_quantity=blocked)
        for number in range(self.choice([0, 1, 2])):
            asset = self.choice(["RUB", *assets])
            kind = self.choice(["receivable", "payable", "broker_fee"])
            row = {"obligation_id": number, "asset_id": asset, "kind": kind}
            row["settle_date"] = self.maybe(0.6, day + timedelta(self.choice([0, 1, 3])))
            self.add("obligations", **key, **row, quantity=self.units(asset, size // 10))
        for _ in range(self.choice([0, 0, 2, 5])):
            name = self.choice([a for a in assets if a != "USD"] + ["A", "UNLISTED", "USDRUB"])
            self.add(
                "open_orders",
                **key,
                order_id=len(self.tables.get("open_orders", [])),
                instrument_id=name,
                side=self.choice(["buy", "sell"]),
                quantity=self.units("USD" if name == "USDRUB" else name, size // 2),
                price=self.maybe(0.8, self.near(INSTRUMENTS[name][3], self.choice([0.05, 0.7]))),
            )
