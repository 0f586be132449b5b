"""Net volume, one person and day at a time, with the limits as the methodology prints them."""

from collections import defaultdict
from fractions import Fraction

from reference.market import EQUITIES, kopecks, product, total

LIMITS = {
    "SBER": (5000, 50_000_000),
    "GAZP": (5000, 50_000_000),
    "USDRUB": (2000, 500_000_000),
    "Si": (2000, 2000),
    "RI": (1000, 1000),
}
DEFAULTS = {
    "net_volume_window_days": 60,
    "net_volume_min_clients": 20,
    "net_volume_trading_modes": ["anonymous"],
    "net_volume_window_includes_day": False,
    "net_volume_equity_volume_scope": "equities",
    "net_volume_exclusion_base": "window_days",
}


def product_of(market, instrument):
    if market.kind(instrument) == "future":
        underlying = market.instruments[instrument].get("underlying_id")
        return {"Si": "Si", "RTS": "RI", "RI": "RI"}.get(underlying)
    if instrument in ("USD000000TOD", "USD000UTSTOM"):
        return "USDRUB"
    return instrument if instrument in LIMITS else None


def events_by_person(market, modes):
    events = defaultdict(list)
    counted = market.rows("order_counts") if "anonymous" in modes else []
    for rows, orders in ((market.trades, 0), (market.rows("orders"), 1), (counted, None)):
        for row in rows:
            if "board_id" in row and market.modes[row["board_id"]] not in modes:
                continue
            name, day = row["instrument_id"], market.trading_day(row["trade_date"])
            net = 0 if orders != 0 else row["quantity"] * (1 if row["side"] == "buy" else -1)
            unit = market.given_unit_rub(row) if net else None
            events[market.person(row["client_id"])].append(
                {
                    "day": day,
                    "product": product_of(market, name),
                    "is_equity": market.kind(name) in EQUITIES,
                    "orders": row["order_count"] if orders is None else orders,
                    "net": net,
                    "lots": Fraction(net) / market.instruments[name]["lot_size"],
                    "rub": product(net, row["given_price"], unit) if net else 0,
                }
            )
    return events


def classify(events, name, window, settings):
    events = [event for event in events if event["day"] in window]
    own = [event for event in events if event["product"] == name]
    scope = [event for event in events if event["is_equity"]] if name in ("SBER", "GAZP") else own
    measured = scope if settings["net_volume_equity_volume_scope"] == "equities" else own
    volumes = [event["net" if name in ("Si", "RI") else "rub"] for event in measured]
    active = len({event["day"] for event in scope})
    orders = Fraction(sum(event["orders"] for event in scope), active) if active else None
    volume = Fraction(sum(abs(v) for v in volumes if v)) / active if active else None
    if active and orders > LIMITS[name][0]:
        group = "BASE_H"
    elif active and volume > LIMITS[name][1]:
        group = "BASE_I"
    else:
        group = None if None in volumes else "BASE_R"

    positive = sum(sum(e["net"] for e in own if e["day"] == day) > 0 for day in window)
    base = len(window) if settings["net_volume_exclusion_base"] == "window_days" else active
    is_regular = name == "USDRUB" and active > settings["net_volume_window_days"] / 2
    shown = volume if name in ("Si", "RI") else kopecks(volume)
    return {
        "client_group": group,
        "avg_orders": orders,
        "avg_volume": None if None in volumes else shown,
        "active_days": active,
        "window_days": len(window),
        "is_excluded": is_regular and not 3 * base <= 10 * positive <= 7 * base,
    }


def net_volume(market, variables):
    """The rows of net_volume_clients and of net_volume_daily."""
    settings = DEFAULTS | variables
    clients, groups = [], defaultdict(lambda: defaultdict(list))
    for person, events in events_by_person(market, settings["net_volume_trading_modes"]).items():
        for day, name in {(e["day"], e["product"]) for e in events if e["net"] and e["product"]}:
            end = market.days.index(day) + settings["net_volume_window_includes_day"]
            window = market.days[:end][-settings["net_volume_window_days"] :]
            today = [e for e in events if (e["day"], e["product"]) == (day, name)]
            row = classify(events, name, window, settings) | {"trade_date": day, "product": name}
            clients.append(row | net_of(today) | {"golden_id": person})
            if not row["is_excluded"]:
                groups[day, name, len(window)][row["client_group"]].append(today)

    daily = [
        {"trade_date": day, "product": name, "client_group": group, "window_days": length}
        | {"client_count": len(members)}
        | net_of([event for today in members for event in today])
        for (day, name, length), by_group in groups.items()
        if day <= market.last_day
        and set(by_group) == {"BASE_H", "BASE_I", "BASE_R"}
        and min(map(len, by_group.values())) >= settings["net_volume_min_clients"]
        for group, members in by_group.items()
    ]
    return clients, daily


def net_of(events):
    return {
        "net_volume": sum(event["net"] for event in events),
        "net_volume_lots": sum(event["lots"] for event in events),
        "net_volume_rub": kopecks(total(event["rub"] for event in events)),
    }
