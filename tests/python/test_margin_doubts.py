"""Old, absent and half-loaded margin inputs, as accounts of one synthetic book under `by_date`."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest
from reference.margin import Margin

BEFORE, DAY, UNPRICED_DAY = date(2025, 6, 5), date(2025, 6, 6), date(2025, 6, 9)
LAST_OF_2014, LAST_OF_2019 = date(2019, 6, 28), date(2025, 3, 31)
RANKS = ["closing", "demand", "restriction", "normal"]
# Twins of GOOD and of USD, which stand at 100. An old price is out by half, one way or the other.
SPOILT_ASSETS = {
    "old_high_price": {"GOOD": "OLD_HIGH"},
    "old_low_price": {"GOOD": "OLD_LOW"},
    "no_price": {"GOOD": "UNPRICED"},
    "old_high_rate": {"USD": "EUR"},
    "old_low_rate": {"USD": "CHF"},
    "no_rate": {"USD": "GBP"},
    "no_risk_rate": {"GOOD": "UNRATED"},
}
LOST_ROWS = ["no_debt_row", "no_future_row", "no_obligations", "no_balances", "no_snapshot"]

# account: its balances on DAY, and its doubts
CASES = {
    "TEN_DAYS": ({"TEN_DAYS": 1}, None),
    "ELEVEN_DAYS": ({"ELEVEN_DAYS": 1}, "stale_price"),
    "SOLD_OUT": ({"ELEVEN_DAYS": 0, "RUB": 5}, None),
    "OLD_COUPON": ({"OLD_COUPON": 1}, "stale_price"),
    "CLEAN": ({"CLEAN": 1}, "missing_accrued_interest"),
    "HUGE_COUPON": ({"HUGE_COUPON": 1}, "accrued_interest_out_of_scale"),
    "IN_EUROS": ({"IN_EUROS": 1}, "stale_fx_rate"),
    "NO_NOMINAL": ({"KZT": 1000}, "fx_rate_far_from_official"),
    "ADJUSTED": ({"ADJUSTED": 1}, "price_far_from_trades"),
    "UNRATED_FUTURE": ({"RUB": 5000, "UNRATED_FUTURE": 2}, "future_without_rate"),
    "POINTLESS": ({"RUB": 5000, "POINTLESS": 1}, "missing_price"),
    "NEGATIVE": ({"RUB": 5000, "NEGATIVE": 1}, None),
    "TWO_DOUBTS": ({"OLD_LOW": 1, "UNRATED": -1}, "short_without_rate, stale_price"),
    "REPAID": ({"GOOD": 10, "RUB": 0}, None),
    "SOLD_TO_REPAY": ({"GOOD": 5}, None),
    "BACK_WITHOUT_DEBT": ({"GOOD": 10}, "debt_vanished"),
    "DOLLARS": ({"USD": 10}, None),
}


class Book(dict):
    def add(self, table, **row):
        self.setdefault(table, []).append(row)

    def instrument(self, name, kind="share", days=(BEFORE, DAY), currency="RUB", **quote):
        self.add("instruments", instrument_id=name, instrument_type=kind, currency=currency)
        quote = {column: Decimal(value) for column, value in ({"close_price": 100} | quote).items()}
        for day in days:
            self.add("prices", trade_date=day, instrument_id=name, **quote)
        if "UNRATED" not in name:
            self.rate(name)

    def rate(self, asset):
        rates = {"rate_long": Decimal("0.36"), "rate_short": Decimal("0.44")}
        self.add(
            "broker_rates", effective_date=date(2019, 1, 1), asset_id=asset, risk_level=1, **rates
        )

    def snapshot(self, client, day, balances, payables=()):
        if not any(row["client_id"] == client for row in self.get("clients", [])):
            row = {"client_type": "individual", "is_resident": True, "risk_category": "ksur"}
            self.add("clients", client_id=client, **row)
        key = {"as_of_date": day, "client_id": client}
        for asset, units in balances.items():
            self.add("balances", **key, asset_id=asset, quantity=Decimal(units))
        for asset, units in dict(payables).items():
            row = {"obligation_id": asset, "asset_id": asset, "kind": "payable"}
            self.add("obligations", **key, **row, quantity=Decimal(units))


def add_market(book):
    long_ago = [date(2024, 1, 10)]
    every_day = [LAST_OF_2014, date(2019, 7, 1), LAST_OF_2019, date(2025, 4, 1), BEFORE, DAY]
    book.instrument("GOOD", days=every_day)
    book.instrument("FUTURE", "future", every_day, point_value=10)
    book.instrument("OLD_HIGH", days=long_ago, close_price=150)
    book.instrument("OLD_LOW", days=long_ago, close_price=50)
    book.instrument("UNPRICED", days=[])
    book.instrument("UNRATED")
    book.instrument("TEN_DAYS", days=[DAY - timedelta(10)])
    book.instrument("ELEVEN_DAYS", days=[DAY - timedelta(11)])
    book.instrument("OLD_COUPON", "bond", face_value=1000)
    book.add("prices", trade_date=long_ago[0], instrument_id="OLD_COUPON", accrued_interest=5)
    book.instrument("CLEAN", "bond", face_value=1000)
    book.instrument("HUGE_COUPON", "bond", face_value=1000, accrued_interest=900)
    book.instrument("IN_EUROS", "foreign_share", currency="EUR")
    book.instrument("ADJUSTED")
    book.instrument("UNRATED_FUTURE", "future", point_value=10)
    book.instrument("POINTLESS", "future")
    book.instrument("NEGATIVE", "future", close_price=-40, point_value=10)
    trade = {"trade_id": 1, "side": "buy", "board_id": "TQBR", "quantity": 1, "is_cancelled": False}
    book.add(
        "trades",
        **trade,
        instrument_id="ADJUSTED",
        client_id="ADJUSTED",
        trade_date=DAY,
        price=10_000,
    )
    for currency, source, day, rate, nominal in [
        ("USD", "market", BEFORE, 100, 1),
        ("EUR", "market", long_ago[0], 150, 1),
        ("CHF", "market", long_ago[0], 50, 1),
        ("KZT", "market", DAY, 18, 1),
        ("KZT", "cbr", DAY, 18, 100),
    ]:
        row = {"rate_date": day, "currency": currency, "source": source}
        book.add("fx_rates", **row, rate=Decimal(rate), nominal=nominal)
    for currency in ("USD", "EUR", "CHF", "GBP", "KZT"):
        book.rate(currency)


def add_twins(book, number, chance):
    """A sound account, and a twin for each way of spoiling its inputs."""
    held = {"GOOD": chance.randint(-900, 1500), "USD": chance.randint(-900, 900)}
    payables = {"RUB": chance.randint(1, 60_000)}
    roubles = chance.randint(0, 70_000) + payables["RUB"] - 100 * sum(held.values())
    held |= {"RUB": roubles, "FUTURE": chance.randint(-40, 40)}
    for name, twins in {"sound": {}, **SPOILT_ASSETS}.items():
        book.snapshot(
            f"{name} {number}", DAY, {twins.get(a, a): n for a, n in held.items()}, payables
        )
    debt = min(held, key=held.get)
    for name, balances, obligations in [
        ("no_debt_row", {a: n for a, n in held.items() if a != debt or n >= 0}, payables),
        ("no_future_row", {a: n for a, n in held.items() if a != "FUTURE"}, payables),
        ("no_obligations", held, {}),
        ("no_balances", {}, payables),
        ("no_snapshot", {}, {}),
    ]:
        book.snapshot(f"{name} {number}", BEFORE, held, payables)
        book.snapshot(f"{name} {number}", DAY, balances, obligations)


@pytest.fixture(scope="module")
def book():
    book, chance = Book(), random.Random(11)
    add_market(book)
    for client, (balances, _) in CASES.items():
        book.snapshot(client, DAY, balances)
    for client in ("REPAID", "SOLD_TO_REPAY"):
        book.snapshot(client, BEFORE, {"GOOD": 10, "RUB": -500})
    book.snapshot("BACK_WITHOUT_DEBT", LAST_OF_2019, {"GOOD": 10, "RUB": -500})
    for day in (LAST_OF_2014, date(2019, 7, 1), LAST_OF_2019, date(2025, 4, 1), UNPRICED_DAY):
        book.snapshot("ERAS", day, {"GOOD": 100, "FUTURE": 1})
        book["balances"][-2]["blocked_quantity"] = Decimal(90)
    for number in range(40):
        add_twins(book, number, chance)
    return book


@pytest.fixture(scope="module")
def built(warehouse, book):
    warehouse.load(**book)
    warehouse.build("--select", "margin", "--no-tests", variables={"margin_rules": "by_date"})
    return warehouse


@pytest.fixture(scope="module")
def portfolios(built):
    rows = built.query("select * from moex_private.margin_portfolios")
    return {(row["as_of_date"], row["client_id"]): row for row in rows}


@pytest.fixture(scope="module")
def warnings(built):
    return built.query("select * from moex_private.data_quality_issues where severity = 'warning'")


def test_each_doubt_is_on_the_row_of_its_account(portfolios):
    found = {client: portfolios[DAY, client]["doubts"] for client in CASES}
    assert found == {client: doubts for client, (_, doubts) in CASES.items()}


def test_every_row_matches_the_reference(portfolios, book):
    reference = Margin(book, "by_date")
    assert sorted(portfolios) == reference.snapshots
    for key, row in portfolios.items():
        expected = reference.portfolio(reference.positions(*key))
        expected["doubts"] = reference.doubts(*key)
        assert {column: row[column] for column in expected} == expected, key


def test_old_or_absent_inputs_never_improve_a_status_in_silence(portfolios, warnings):
    missing = {row["row_key"] for row in warnings if row["check_name"] == "snapshot_missing"}
    improved = set()
    for number in range(40):
        sound = portfolios[DAY, f"sound {number}"]
        assert sound["doubts"] is None
        for name in [*SPOILT_ASSETS, *LOST_ROWS]:
            twin = portfolios.get((DAY, f"{name} {number}"))
            rank = RANKS.index(twin and twin["status"] or "normal")
            if rank > RANKS.index(sound["status"]):
                improved.add(name)
                key = f"as_of_date={DAY}, client_id={name} {number}"
                assert twin["doubts"] if twin else key in missing, key
    assert improved >= {*SPOILT_ASSETS, *LOST_ROWS} - {"no_risk_rate", "no_balances"}


def test_each_doubt_has_a_warning_that_names_its_account(warnings):
    for client, (_, doubts) in CASES.items():
        for doubt in doubts.split(", ") if doubts else []:
            texts = [f"{w['row_key']} {w['message']}" for w in warnings if w["check_name"] == doubt]
            assert any(f"={client}" in t or client in t.partition("Accounts:")[2] for t in texts), (
                client
            )


def test_a_warning_counts_the_accounts_that_it_does_not_name(warnings, book):
    holders = sum(r["asset_id"] == "UNPRICED" and r["quantity"] != 0 for r in book["balances"])
    (message,) = [w["message"] for w in warnings if w["row_key"].endswith("asset_id=UNPRICED")]
    assert message.count("no_price ") == 20 and f" and {holders - 20} more" in message


def test_only_the_day_with_no_prices_is_warned_of(warnings):
    days = [w["row_key"] for w in warnings if w["check_name"] == "snapshot_day_without_prices"]
    assert days == [f"as_of_date={UNPRICED_DAY}"]
    assert not any(w["check_name"] == "margin_rules_replaced" for w in warnings)


def test_each_date_is_under_its_own_rules(portfolios):
    columns = ["margin_rules", "initial_margin", "minimum_margin", "status", "doubts"]
    rows = [
        [row[c] for c in columns] for key, row in sorted(portfolios.items()) if key[1] == "ERAS"
    ]
    # 10,000 of shares, 9,000 of them blocked, and a future on 1,000, all at 0.36.
    assert rows[:4] == [
        [2014, 3600, 2000, "normal", "futures_left_out"],
        [2019, 3960, 1980, "normal", None],
        [2019, 3960, 1980, "normal", None],
        [2025, 3960, 1980, "demand", None],
    ]


def test_a_future_with_no_rate_or_a_negative_price_still_has_a_risk(portfolios):
    assert portfolios[DAY, "UNRATED_FUTURE"]["initial_margin"] == 2 * 100 * 10
    assert portfolios[DAY, "NEGATIVE"]["initial_margin"] == 40 * 10 * Decimal("0.36")
    unknown = portfolios[DAY, "POINTLESS"]
    assert (unknown["portfolio_value"], unknown["status"]) == (5000, None)


def test_a_held_currency_has_buying_power(built):
    (row,) = built.query(
        "select * from moex_private.margin_buying_power where client_id = 'DOLLARS'"
    )
    # 640 free buy 640 / 36 dollars. Selling the 10 frees all 1,000, for 1,000 / 44 more.
    assert (row["instrument_id"], row["max_buy_quantity"], row["max_sell_quantity"]) == (
        "USD",
        17,
        32,
    )
