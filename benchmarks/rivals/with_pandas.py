"""Net volume, the portfolio and FIFO results of the benchmark's data, in pandas."""

import time

import numpy as np
import pandas as pd

PRODUCTS = {
    "SBER": (["SBER"], 5000, 50e6),
    "GAZP": (["GAZP"], 5000, 50e6),
    "USDRUB": (["USD000000TOD", "USD000UTSTOM"], 2000, 500e6),
    "Si": (["SiZ4"], 2000, 2000),
    "RI": (["RIZ4"], 1000, 1000),
}

clients = pd.read_csv("clients.csv", index_col="client_id")
instruments = pd.read_csv("instruments.csv", index_col="instrument_id")
prices, splits = pd.read_csv("prices.csv"), pd.read_csv("splits.csv")
trades = pd.read_csv("trades.csv", usecols=lambda c: c not in ("_loaded_at", "is_cancelled"))
orders = pd.read_csv("orders.csv").query("board_id != 'PSEQ'").assign(order_count=1)
orders = pd.concat([orders, pd.read_csv("order_counts.csv")], ignore_index=True)
started = time.perf_counter()

days = np.sort(prices.trade_date.unique())
persons = pd.Series(pd.factorize(clients.golden_id)[0], clients.index)
shares = instruments.index[instruments.instrument_type == "share"]
for frame in (trades, orders, prices):
    frame["day"] = pd.Index(days).get_indexer(frame.trade_date)
for frame in (trades, orders):
    frame["person"] = frame.client_id.map(persons)
for frame in (trades, prices):
    frame["factor"] = 1.0
    for split in splits.itertuples():
        before = frame.day < days.searchsorted(split.effective_date)
        before &= frame.instrument_id == split.instrument_id
        frame.loc[before, "factor"] *= split.shares_after / split.shares_before
trades["net"] = trades.quantity.where(trades.side == "buy", -trades.quantity)
trades["value"] = trades.quantity * trades.price
anonymous = trades[trades.board_id != "PSEQ"]


def daily(names: list[str]) -> pd.DataFrame:
    key = ["person", "day"]
    traded = anonymous[anonymous.instrument_id.isin(names)].groupby(key)[
        ["net", "value", "quantity"]
    ]
    placed = orders[orders.instrument_id.isin(names)].groupby(key)[["order_count"]]
    both = traded.sum().join(placed.sum(), how="outer").fillna(0).sort_index()
    return both.assign(active=1, positive=both.net > 0)


def window_totals(rows: pd.DataFrame) -> pd.DataFrame:
    place = rows.index.get_level_values(0) * 100_000 + rows.index.get_level_values(1)
    running = np.vstack([np.zeros(rows.shape[1]), rows.to_numpy(float).cumsum(axis=0)])
    totals = running[:-1] - running[place.searchsorted(place - 60)]
    return pd.DataFrame(totals, rows.index, rows.columns)


def net_volume(product: str, equities: pd.DataFrame) -> pd.DataFrame:
    names, orders_limit, volume_limit = PRODUCTS[product]
    own = daily(names)
    today = own[own.quantity > 0].copy()
    window = (equities if product in ("SBER", "GAZP") else window_totals(own)).loc[today.index]
    volume = window.quantity if product in ("Si", "RI") else window.value
    is_above = [
        window.order_count > orders_limit * window.active,
        (volume > volume_limit * window.active) & (window.active > 0),
    ]
    today["client_group"] = np.select(is_above, ["BASE_H", "BASE_I"], "BASE_R")
    if product == "USDRUB":
        length = np.minimum(today.index.get_level_values(1), 60)
        is_one_way = (window.positive * 10 > 7 * length) | (window.positive * 10 < 3 * length)
        today = today[~((window.active > 30) & is_one_way)]
    groups = today.groupby(["day", "client_group"]).net.agg(net_volume="sum", count="size")
    groups = groups[(groups["count"] >= 20).groupby("day").transform("sum") == 3].reset_index()
    return groups.assign(product=product, trade_date=days[groups.day])


def portfolio() -> pd.DataFrame:
    savers = clients.index[(clients.client_type == "individual") & (clients.is_resident == "t")]
    held = trades[trades.client_id.isin(savers) & trades.instrument_id.isin(shares)]
    net = (held.net * held.factor).groupby([held.instrument_id, held.person, held.day]).sum()
    running = net.groupby(level=[0, 1]).cumsum()
    changes = (running.clip(lower=0) - (running - net).clip(lower=0)).groupby(level=[0, 2]).sum()
    rows = prices.merge(changes.rename("change").reset_index(), how="left").sort_values("day")
    quantity = rows.change.fillna(0).groupby(rows.instrument_id).cumsum()
    return rows.assign(value_rub=quantity / rows.factor * rows.close_price)


def fifo() -> pd.DataFrame:
    rows = anonymous.sort_values(["day", "trade_id"])
    key = rows.groupby(["client_id", "instrument_id"]).ngroup()
    units, is_buy = rows.quantity * rows.factor, rows.net > 0
    sides = [units.where(side, 0).groupby(key).transform("sum") for side in (is_buy, ~is_buy)]
    matched = (np.minimum(*sides) - units.groupby([key, is_buy]).cumsum() + units).clip(0, units)
    unit_value = np.where(rows.board_id == "TQCB", 10, 1)
    rows = rows.assign(
        realized_pnl=-np.sign(rows.net) * matched * rows.price / rows.factor * unit_value
    )
    return rows.groupby(["client_id", "instrument_id"], as_index=False).realized_pnl.sum()


equity_windows = window_totals(daily(list(shares)))
volumes = pd.concat(net_volume(product, equity_windows) for product in PRODUCTS)
answers = {
    "net_volume": volumes[["trade_date", "product", "client_group", "net_volume"]],
    "portfolio": portfolio()[["trade_date", "instrument_id", "value_rub"]],
    "fifo": fifo(),
}
print(time.perf_counter() - started)
for name, answer in answers.items():
    answer.to_csv(f"theirs_{name}.csv", index=False)
