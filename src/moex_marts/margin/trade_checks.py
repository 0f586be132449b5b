"""Holds a what-if trade against the buying power that the portfolio had before it."""

from collections.abc import Sequence

from moex_marts.margin.chain import Row
from moex_marts.margin.portfolio import Trade
from moex_marts.margin.results import Summary, TradeCheck


def check_trade(trade: Trade, summary: Summary, buying_power: Sequence[Row]) -> TradeCheck:
    rows = {row["instrument_id"]: row for row in buying_power}
    # A currency that is only on order has a row under its pair alone.
    pairs = [name for name, asset in trade.before.names.values() if asset == trade.asset_id]
    power = next(rows[n] for n in (trade.instrument_id, trade.asset_id, *pairs) if n in rows)
    most = power[f"max_{trade.side}_quantity"]
    held = trade.before.planned[trade.asset_id]
    is_short = trade.side == "sell" and trade.quantity > held["planned_quantity"]
    unblocked = held["planned_quantity"] - held["blocked_quantity"]

    is_allowed: bool | None = False
    if most is None and summary.status is None:
        is_allowed, reason = None, "a price or market rate is missing"
    elif most is None or trade.quantity <= most:
        is_allowed, reason = True, None
    elif trade.side == "sell" and held["blocked_quantity"] and trade.quantity > unblocked:
        reason = "blocked units cannot be sold"
    elif is_short and "К" not in (power["margin_type"] or ""):
        reason = "it may not be sold short"
    else:
        reason = "it is beyond the buying power, in whole lots"
    return TradeCheck(trade.side, trade.instrument_id, trade.quantity, most, is_allowed, reason)
