"""Mistakes in the inputs of one account. Each changes one row, or removes some."""

from decimal import Decimal as D

from support.honest_book import DAYS


def scaled(column):
    def slip(draw, row, rows):
        row[column] *= D(draw.choice([10, 100, 1000])) ** draw.choice([1, -1])

    return slip


def upside_down(draw, row, rows):
    row["shares_before"], row["shares_after"] = row["shares_after"], row["shares_before"]


def moved(*directions):
    def slip(draw, row, rows):
        days = draw.choice(directions) * draw.randint(1, 3)
        row["effective_date"] = DAYS[DAYS.index(row["effective_date"]) + days]

    return slip


def doubled(draw, row, rows):
    rows.append(dict(row))
    moved(1, -1)(draw, rows[-1], rows)


def missing(draw, row, rows):
    rows.remove(row)


def day_absent(column):
    def slip(draw, row, rows):
        rows[:] = [each for each in rows if each[column] != row[column]]

    return slip


def has(column):
    return lambda row: column in row


def is_any(row):
    return True


def is_money(row):
    return row["asset_id"] == "RUB"


def is_future(row):
    return row["asset_id"].endswith(("future", "expiring"))


def is_security(row):
    return not is_money(row) and not is_future(row)


EVENTS = {
    "split": ("splits", is_any),
    "conversion": ("corporate_actions", has("new_instrument_id")),
    "expiry": ("corporate_actions", has("price")),
}
TIMINGS = {"early": moved(-1), "late": moved(1), "doubled": doubled, "missing": missing}

# kind: the table, which of its rows can be spoilt, and how
SLIPS = {
    "close": ("prices", is_any, scaled("close_price")),
    "face value": ("prices", has("face_value"), scaled("face_value")),
    "point value": ("prices", has("point_value"), scaled("point_value")),
    "currency rate": ("fx_rates", is_any, scaled("rate")),
    "balance of a security": ("balances", is_security, scaled("quantity")),
    "balance of a future": ("balances", is_future, scaled("quantity")),
    "balance of money": ("balances", is_money, scaled("quantity")),
    "trade's price": ("trades", is_any, scaled("price")),
    "trade's quantity": ("trades", is_any, scaled("quantity")),
    "transfer's cost": ("transfers", is_any, scaled("price")),
    "expiry's price": (*EVENTS["expiry"], scaled("price")),
    "split upside down": (*EVENTS["split"], upside_down),
    "conversion upside down": (*EVENTS["conversion"], upside_down),
    **{
        f"{event} {timing}": (*rows, slip)
        for event, rows in EVENTS.items()
        for timing, slip in TIMINGS.items()
    },
    "prices absent": ("prices", is_any, day_absent("trade_date")),
    "trades absent": ("trades", is_any, day_absent("trade_date")),
    "balances absent": ("balances", is_any, day_absent("as_of_date")),
}


def spoilt_copy(draw, accounts, kind, name):
    """An account that the slip can befall, and its inputs under a new name, with that slip."""
    table, is_fit, slip = SLIPS[kind]
    account = draw.choice([each for each in accounts if any(map(is_fit, each.tables[table]))])

    def renamed(value):
        return value.replace(account.name, name) if isinstance(value, str) else value

    tables = {
        each: [{column: renamed(value) for column, value in row.items()} for row in rows]
        for each, rows in account.tables.items()
    }
    slip(draw, draw.choice(list(filter(is_fit, tables[table]))), tables[table])
    return account.name, tables
