"""FIFO with a queue of lots, and the financial result of reviews."""

from collections import defaultdict, deque
from datetime import datetime, timedelta

from reference.market import EQUITIES, kopecks, product, total


def in_order(market, trades, key):
    groups = defaultdict(list)
    for trade in sorted(
        (trade for trade in trades if market.modes[trade["board_id"]] == "anonymous"),
        key=lambda t: (
            t["trade_date"],
            t.get("traded_at") or datetime.max,
            t["trade_id"],
            t["side"],
        ),
    ):
        groups[key(trade)].append(trade)
    return groups


def match(market, trades):
    """Matches, each in the shares of its closing day, and open lots, each in those of its own."""
    lots, matches = deque(), []
    for trade in trades:
        name, day, left = trade["instrument_id"], trade["trade_date"], trade["quantity"]
        direction = "long" if trade["side"] == "buy" else "short"
        while left and lots and lots[0]["direction"] != direction:
            lot = restated(market, name, lots[0], day)
            quantity = min(left, lot["quantity"])
            closed = lot | {"quantity": quantity, "closed_on": day, "close_price": trade["price"]}
            pnl = profit(closed, trade["price"], market.price_unit(name, day))
            matches.append(closed | {"close_trade_id": trade["trade_id"], "realized_pnl": pnl})
            left -= quantity
            lots[0]["quantity"] *= 1 - quantity / lot["quantity"]
            if not lots[0]["quantity"]:
                lots.popleft()
        if left:
            lot = {"open_trade_id": trade["trade_id"], "direction": direction, "opened_on": day}
            lots.append(lot | {"quantity": left, "open_price": trade["price"]})
    return matches, lots


def restated(market, name, lot, day):
    ratio = market.shares_for_one(name, lot["opened_on"], day)
    return lot | {"quantity": lot["quantity"] * ratio, "open_price": lot["open_price"] / ratio}


def profit(lot, price, unit):
    if price is None:
        return None
    sign = 1 if lot["direction"] == "long" else -1
    return product(sign, price - lot["open_price"], lot["quantity"], unit)


def shares(market, trades, side, day):
    return sum(
        t["quantity"] * market.shares_for_one(t["instrument_id"], t["trade_date"], day)
        for t in trades
        if t["side"] == side and t["trade_date"] <= day
    )


def daily_price(market, name, day, direction):
    for source in ("current", "close", "last", "bid" if direction == "long" else "ask"):
        known_on, price = market.latest(name, f"{source}_price", day)
        if known_on == day:
            return price, source
    return None, None


def accounts(market):
    """The rows of fifo_matches, fifo_open_lots and pnl_daily."""
    all_matches, open_lots, daily = [], [], []
    groups = in_order(market, market.trades, lambda t: (t["client_id"], t["instrument_id"]))
    for (client, name), trades in groups.items():
        key, last_day = {"client_id": client, "instrument_id": name}, market.last_day
        matches, lots = match(market, trades)
        all_matches += [key | each for each in matches]
        for lot in (restated(market, name, lot, last_day) for lot in lots):
            price, _ = daily_price(market, name, last_day, lot["direction"])
            pnl = profit(lot, price, market.price_unit(name, last_day))
            open_lots.append(key | lot | {"unrealized_pnl": kopecks(pnl)})
        for day in {trade["trade_date"] for trade in trades}:
            position = shares(market, trades, "buy", day) - shares(market, trades, "sell", day)
            pnl = total(each["realized_pnl"] for each in matches if each["closed_on"] == day)
            figures = {"position_quantity": position, "realized_pnl": kopecks(pnl)}
            daily.append(key | figures | {"trade_date": day})
    return all_matches, open_lots, daily


def candle_price(market, name, review):
    if not review.get("destabilised_at"):
        return None
    moment = review["destabilised_at"].replace(second=0)
    offsets = range(30, 0, -1) if review.get("price_side") == "after" else range(-1, -31, -1)
    candles = {c["started_at"]: c for c in market.rows("candles") if c["instrument_id"] == name}
    for candle in filter(None, (candles.get(moment + timedelta(minutes=n)) for n in offsets)):
        day = candle["started_at"].date()
        if market.kind(name) not in EQUITIES | {"bond"}:
            return day, (candle["high_price"] + candle["low_price"]) / 2, "candle_mid"
        if candle["current_price"]:
            return day, candle["current_price"], "candle_current"
    return None


def reviews(market):
    rows = []
    for review in market.rows("reviews"):
        column = {"client": "client_id", "person": "golden_id", "member": "member_id"}
        trades = [
            trade
            for trade in market.trades
            if market.clients[trade["client_id"]][column[review["agent_type"]]]
            == review["agent_id"]
            and review["period_start"] <= trade["trade_date"] <= review["period_end"]
            and review.get("instrument_id") in (None, trade["instrument_id"])
        ]
        for name, traded in in_order(market, trades, lambda t: t["instrument_id"]).items():
            rows.append(review_row(market, review, name, traded))
    return rows


def review_row(market, review, name, trades):
    end = review["period_end"]
    matches, lots = match(market, trades)
    bought, sold = shares(market, trades, "buy", end), shares(market, trades, "sell", end)
    realized, unrealized = total(each["realized_pnl"] for each in matches), 0
    price = source = None
    if lots:
        day = max(day for day in market.days if day < review["report_date"])
        usual = (day, *daily_price(market, name, day, lots[0]["direction"]))
        day, price, source = candle_price(market, name, review) or usual
        price = price and price / market.shares_for_one(name, day, end)
        unit = market.price_unit(name, day)
        unrealized = total(profit(restated(market, name, lot, end), price, unit) for lot in lots)
    result = total([realized, unrealized])
    return {
        "review_id": review["review_id"],
        "instrument_id": name,
        "formula": "R" if bought == sold else "CU" if bought and sold else "EU",
        "bought_quantity": bought,
        "sold_quantity": sold,
        "open_quantity": bought - sold,
        "valuation_price": price,
        "valuation_source": source,
        "realized_pnl": kopecks(realized),
        "unrealized_pnl": kopecks(unrealized),
        "total_pnl": kopecks(result),
        "methodology_pnl": kopecks(product(-1, result)),
    }
