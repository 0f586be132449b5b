"""Finds the price at which a status begins, by asking the models about many prices at once."""

from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from itertools import pairwise

from moex_marts.errors import UserError
from moex_marts.margin.portfolio import Portfolio
from moex_marts.margin.results import PriceLimit, Summary

# The status, and the statuses that are as bad or worse.
BREACHES = {"demand": ("demand", "closing"), "closing": ("closing",)}
# From a billionth of today's price to a billion times it.
FACTORS = [Decimal(2) ** power for power in range(-30, 31)]
SECTIONS, ROUNDS, DIGITS = 20, 9, 10

Summarise = Callable[[Sequence[Portfolio]], list[Summary]]


def price_limits(summarise: Summarise, portfolio: Portfolio, asset_id: str) -> list[PriceLimit]:
    asset_id = portfolio.asset_id(asset_id)
    current = portfolio.price(asset_id)

    def at(prices: Sequence[Decimal]) -> list[Summary]:
        return summarise([portfolio.with_shock(p / current - 1, asset_id) for p in prices])

    def crossings(prices: list[Decimal], status: str) -> list[tuple[Decimal, Decimal]]:
        """Neighbouring prices on either side of the limit, the one in breach first."""
        breached = [summary.status in BREACHES[status] for summary in at(prices)]
        return [
            (a, b) if is_a else (b, a)
            for (a, is_a), (b, is_b) in pairwise(zip(prices, breached, strict=True))
            if is_a != is_b
        ]

    now = at([current])[0].status
    if now is None:
        raise UserError("The portfolio has no status: a price or market rate is missing.")
    limits = []
    for status, breaches in BREACHES.items():
        price = value = None
        if found := crossings([current * factor for factor in FACTORS], status):
            bad, good = min(found, key=lambda pair: abs(pair[0] - current))
            for _ in range(ROUNDS):
                between = [bad + (good - bad) * n / SECTIONS for n in range(1, SECTIONS)]
                bad, good = crossings([bad, *between, good], status)[0]
            price = Context(DIGITS, ROUND_FLOOR if bad < good else ROUND_CEILING).plus(bad)
            value = at([price])[0].portfolio_value
        limits.append(PriceLimit(status, now in breaches, current, price, value))
    return limits
