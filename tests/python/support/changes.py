"""The things that happen to inputs between two builds. Each takes a warehouse and its world."""

from datetime import timedelta
from decimal import Decimal as D

from support.world import CLIENTS, weekdays


def late_day(world):
    return world.draw.choice(world.days[4:])


def stored(warehouse, world, table, where="true"):
    rows = warehouse.query(f"select * from moex_raw.{table} as t where {where} order by t::text")
    row = world.draw.choice(rows)
    del row["_loaded_at"]
    return row


def live_trade(warehouse, world):
    where = f"is_cancelled is not true and board_id = 'TQBR' and trade_date > '{world.days[2]}'"
    return stored(warehouse, world, "trades", where)


def new_day(warehouse, world):
    day, *ahead = weekdays(world.days[-1] + timedelta(1), 3)
    world.days.append(day)
    calendar = [{"trade_date": each} for each in (day, *ahead)]
    has_calendar = warehouse.query("select 1 from moex_raw.trading_days limit 1")
    warehouse.load(**world.day_of_data(day), trading_days=calendar if has_calendar else [])


def new_client(warehouse, world):
    name = f"N{next(world.ids)}"
    warehouse.load(
        clients=[world.client(name) | {"golden_id": "P1", "service_started_on": world.days[-1]}],
        trades=[world.trade(world.days[-1], name, "SBER")],
    )


def late_trades(warehouse, world):
    day = late_day(world)
    warehouse.load(trades=[world.trade(day) for _ in range(8)])


def corrected_trade(warehouse, world):
    trade = live_trade(warehouse, world)
    change = {"quantity": trade["quantity"] * 5, "client_id": world.draw.choice(CLIENTS)}
    warehouse.load(trades=[trade | change])


def redated_trade(warehouse, world):
    warehouse.load(trades=[live_trade(warehouse, world) | {"trade_date": world.days[-1]}])


def cancelled_trade(warehouse, world):
    warehouse.load(trades=[live_trade(warehouse, world) | {"is_cancelled": True}])


def cancelled_day(warehouse, world):
    query = "update moex_raw.trades set is_cancelled = true where trade_date = %s"
    warehouse.query(query, [late_day(world)])


def deleted_last_day(warehouse, world):
    day = world.days.pop()
    for table in ("trades", "prices", "orders", "order_counts"):
        warehouse.query(f"delete from moex_raw.{table} where trade_date = %s", [day])


def changed_prices(warehouse, world):
    day = late_day(world)
    warehouse.load(prices=[world.quote(day, name) for name in ("SBER", "BOND", "RIM4", "OLD")])


def changed_rates(warehouse, world):
    rate = stored(warehouse, world, "fx_rates", f"rate_date > '{world.days[4]}'")
    warehouse.load(
        fx_rates=[rate | {"rate": rate["rate"] * 2}],
        clearing_rates=[world.clearing_rate(late_day(world), "SBER")],
    )


def changed_orders(warehouse, world):
    counted = stored(warehouse, world, "order_counts")
    warehouse.load(order_counts=[counted | {"order_count": 90_000}])


def added_saturday(warehouse, world):
    saturday = world.draw.choice([day for day in world.days if day.weekday() == 4]) + timedelta(1)
    known = [{"trade_date": day} for day in world.days]
    warehouse.load(trading_days=[*known, {"trade_date": saturday}])


def dropped_calendar(warehouse, world):
    warehouse.query("truncate moex_raw.trading_days")


def merged_persons(warehouse, world):
    one, other = world.draw.sample(CLIENTS[:8], 2)
    warehouse.load(clients=[{"client_id": name, "golden_id": "P3"} for name in (one, other)])


def changed_residency(warehouse, world):
    client = stored(warehouse, world, "clients", "client_type = 'individual'")
    warehouse.load(clients=[client | {"is_resident": not client["is_resident"]}])


def late_split(warehouse, world):
    warehouse.load(splits=[world.split("GAZP", late_day(world), 2, 3)])


def late_rename(warehouse, world):
    successor = {"instrument_id": "NEWER", "instrument_type": "share", "currency": "RUB"}
    renamed = {**successor, "instrument_id": "NEW", "renamed_to": "NEWER"}
    warehouse.load(instruments=[successor, renamed])


def changed_board(warehouse, world):
    warehouse.load(boards=[{"board_id": "SMAL", "trading_mode": "anonymous"}])


def changed_reviews(warehouse, world):
    reviews = [world.review("R1"), world.review(f"R{next(world.ids)}")]
    warehouse.query("delete from moex_raw.reviews where review_id = 'R2'")
    warehouse.load(reviews=reviews, candles=world.candles(reviews))


def changed_balance(warehouse, world):
    balance = stored(warehouse, world, "balances", "asset_id = 'RUB'")
    warehouse.load(balances=[balance | {"quantity": D(world.draw.choice([-900_000, 5_000_000]))}])


def first_snapshot(warehouse, world):
    """Of a trader whose earlier trades now count towards KPUR."""
    where = "client_id between 'C08' and 'C13' and client_type = 'individual'"
    trader = stored(warehouse, world, "clients", where)
    balance = {"as_of_date": world.days[-2], "asset_id": "RUB", "quantity": 700_000}
    warehouse.load(balances=[balance | {"client_id": trader["client_id"]}])


CHANGES = [
    new_day,
    new_day,
    new_client,
    late_trades,
    corrected_trade,
    redated_trade,
    cancelled_trade,
    cancelled_day,
    deleted_last_day,
    changed_prices,
    changed_rates,
    changed_orders,
    added_saturday,
    dropped_calendar,
    merged_persons,
    changed_residency,
    late_split,
    late_rename,
    changed_board,
    changed_reviews,
    changed_balance,
    first_snapshot,
]
