"""A portfolio with its prices and rates, and the what-ifs that can be put to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Self

from moex_marts.errors import UserError
from moex_marts.margin.chain import Row
from moex_marts.margin.compiled import Variables
from moex_marts.margin.numbers import Number, number

ROUBLE = "RUB"
CURRENCY_TYPES = ("currency", "fx_pair")


@dataclass(frozen=True)
class Portfolio:
    """Made by `MarginDesk.stored` or `MarginDesk.described`. Each what-if returns a new one."""

    variables: Variables
    # None unless it is a stored snapshot.
    as_of_date: date | None
    risk_category: str
    risk_level: int
    # Rows of the models int_margin__planned, __orders, __assets and __rates.
    planned: Mapping[str, Row]
    orders: Sequence[Row]
    assets: Mapping[str, Row]
    rates: Sequence[Row]
    # Each id that may be traded, with its current instrument_id and its asset_id.
    names: Mapping[str, tuple[str, str]]

    def with_order(
        self, side: str, instrument_id: str, quantity: Number, price: Number | None = None
    ) -> Self:
        """With one more open order. The price is as quoted; without one it is a market order."""
        current_id, asset_id = self._tradable(side, instrument_id)
        order = {
            "instrument_id": current_id,
            "asset_id": asset_id,
            "side": side,
            "quantity": number("The order's quantity", quantity, above=0),
            "limit_price": None if price is None else number("The order's price", price, above=0),
        }
        return replace(self, orders=[*self.orders, order])

    def with_trade(self, side: str, instrument_id: str, quantity: Number) -> Self:
        """After a trade at the current price, paid for in roubles."""
        _, asset_id = self._tradable(side, instrument_id)
        bought = number("The trade's quantity", quantity, above=0) * (1 if side == "buy" else -1)
        planned = dict(self.planned)
        for changed, change in ((asset_id, bought), (ROUBLE, -bought * self.price(asset_id))):
            row = planned[changed]
            planned[changed] = {**row, "planned_quantity": row["planned_quantity"] + change}
        return replace(self, planned=planned)

    def with_shock(self, change: Number, asset_id: str | None = None) -> Self:
        """With one asset's price, or every security's, changed by a fraction such as -0.1.

        A currency takes with it the securities that are priced in it.
        """
        factor = 1 + number("The shock", change, above=-1)
        shocked = None if asset_id is None else self.asset_id(asset_id)
        assets = {}
        for name, row in self.assets.items():
            is_security = row["asset_type"] not in CURRENCY_TYPES
            columns = set()
            if name == shocked or (shocked is None and is_security):
                columns.add("price")
            if shocked is not None and not is_security and self._stands_for(name) == shocked:
                columns.add("price")
            if row["currency"] == shocked:
                columns |= {"fx_rate", "price"} if is_security else {"fx_rate"}
            assets[name] = {**row, **{c: row[c] * factor for c in columns if row[c] is not None}}
        return replace(self, assets=assets)

    def asset_id(self, name: str) -> str:
        """The asset that a name stands for, if it has a price that can move."""
        if name == ROUBLE:
            raise UserError("The rouble's price is 1, and it cannot be traded or shocked.")
        known = {*self.names, *self.planned, *(row["currency"] for row in self.assets.values())}
        if name not in known:
            listed = ", ".join(sorted(known - {ROUBLE})) or "only roubles"
            raise UserError(f"Unknown asset {name!r}. The portfolio has {listed}.")
        return self._stands_for(name)

    def price(self, asset_id: str) -> Decimal:
        price: Decimal | None = self.assets.get(asset_id, {}).get("price")
        if price is None:
            raise UserError(f"{asset_id} has no price or market rate on {self.as_of_date}.")
        return price

    def _stands_for(self, name: str) -> str:
        return self.names[name][1] if name in self.names else name

    def _tradable(self, side: str, instrument_id: str) -> tuple[str, str]:
        if side not in ("buy", "sell"):
            raise UserError(f"The side is {side!r}, and must be buy or sell.")
        asset_id = self.asset_id(instrument_id)
        self.price(asset_id)
        return self.names.get(instrument_id, (asset_id, asset_id))


def flat_position(asset_id: str) -> Row:
    return {"asset_id": asset_id, "planned_quantity": Decimal(0), "blocked_quantity": Decimal(0)}
