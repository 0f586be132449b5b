"""Turns a described portfolio into the rows that the models read. It needs no built table."""

import csv
from datetime import date
from decimal import Decimal

from moex_marts import paths
from moex_marts.errors import UserError
from moex_marts.margin.chain import Chain, Row
from moex_marts.margin.compiled import Variables
from moex_marts.margin.numbers import number, whole_number
from moex_marts.margin.portfolio import ROUBLE, Portfolio
from moex_marts.margin.portfolio_file import AssetSpec, PortfolioSpec

ANY_DAY = date(2000, 1, 1)
# A currency stands as its own pair, which gives it a row of buying power.
ASSET_TYPES = {"security": "share", "currency": "fx_pair"}


def described_portfolio(chain: Chain, variables: Variables, spec: PortfolioSpec) -> Portfolio:
    category, level = _category_and_level(chain, spec)
    assets = {ROUBLE: AssetSpec(ROUBLE)} | {asset.asset_id: asset for asset in spec.assets}
    ids = [asset.asset_id for asset in spec.assets]
    if repeated := sorted({name for name in ids if ids.count(name) > 1}):
        raise UserError(f"{', '.join(repeated)} is in the portfolio more than once.")
    portfolio = Portfolio(
        variables=variables,
        as_of_date=None,
        risk_category=category,
        risk_level=level,
        planned={name: _planned_row(asset) for name, asset in assets.items()},
        orders=[],
        assets={name: _asset_row(asset) for name, asset in assets.items()},
        rates=rate_rows(chain, list(assets.values()), level),
        names={},
    )
    for order in spec.orders:
        portfolio = portfolio.with_order(order.side, order.asset_id, order.quantity, order.price)
    return portfolio


def rate_rows(chain: Chain, assets: list[AssetSpec], level: int) -> list[Row]:
    """The rates of every level. The broker's own are taken to be those of `level`."""
    history = [*(_broker_row(a, level) for a in assets), *map(_clearing_row, assets)]
    given: dict[str, list[Row]] = {
        "int_margin__assets": [{"as_of_date": ANY_DAY, "asset_id": a.asset_id} for a in assets],
        "int_margin__rate_history": [{**row, "effective_date": ANY_DAY} for row in history if row],
    }
    return chain.run(["int_margin__rates"], given)


def _category_and_level(chain: Chain, spec: PortfolioSpec) -> tuple[str, int]:
    has_knur = any(row["is_knur"] for row in rate_rows(chain, [AssetSpec(ROUBLE)], 0))
    category = spec.risk_category or ("knur" if has_knur else "ksur")
    with (paths.project_dir() / "seeds" / "margin_risk_levels.csv").open(encoding="utf-8") as file:
        matrix = [row for row in csv.DictReader(file) if has_knur or row["risk_category"] != "knur"]
    levels = {int(row["risk_level"]): row for row in matrix if row["risk_category"] == category}
    if not levels:
        known = ", ".join(dict.fromkeys(row["risk_category"] for row in matrix))
        raise UserError(f"risk_category is {category!r}, and under these rules is one of {known}.")
    if spec.risk_level is None:
        return category, next(n for n, row in levels.items() if row["is_default"] == "true")
    level = whole_number("risk_level", spec.risk_level, least=0)
    if level not in levels:
        raise UserError(f"risk_level is {level}, and for {category} is one of {list(levels)}.")
    return category, level


def _planned_row(asset: AssetSpec) -> Row:
    name = asset.asset_id
    return {
        "asset_id": name,
        "planned_quantity": number(f"{name}: quantity", asset.quantity),
        "blocked_quantity": number(f"{name}: blocked_quantity", asset.blocked_quantity, least=0),
    }


def _asset_row(asset: AssetSpec) -> Row:
    name = asset.asset_id
    row = {"asset_id": name, "currency": ROUBLE, "unit_value": 1, "fx_rate": 1}
    if name == ROUBLE:
        if asset.price is not None and number("RUB: price", asset.price) != 1:
            raise UserError("RUB: the rouble's price is 1.")
        return {**row, "asset_type": "currency", "price": Decimal(1), "lot_size": 1}
    if asset.price is None:
        raise UserError(f"{name}: price is missing.")
    if asset.asset_type not in ASSET_TYPES:
        raise UserError(f"{name}: asset_type must be {' or '.join(ASSET_TYPES)}.")
    if asset.asset_type == "currency" and asset.index_id:
        raise UserError(f"{name}: a currency cannot be in a set.")
    return {
        **row,
        "asset_type": ASSET_TYPES[asset.asset_type],
        "price": number(f"{name}: price", asset.price, above=0),
        "lot_size": number(f"{name}: lot_size", asset.lot_size, above=0),
        "index_id": asset.index_id,
    }


def _broker_row(asset: AssetSpec, level: int) -> Row | None:
    rates = {}
    for column, most in (("rate_long", 1), ("rate_short", None)):
        rate, minimum = getattr(asset, column), getattr(asset, f"min_{column}")
        if rate is not None:
            rates[column] = number(f"{asset.asset_id}: {column}", rate, least=0, most=most)
        if minimum is not None:
            name = f"{asset.asset_id}: min_{column}"
            if rate is None:
                raise UserError(f"{name} needs {column}.")
            rates[f"min_{column}"] = number(name, minimum, most=rates[column])
    source = {"asset_id": asset.asset_id, "source_id": f"level {level}", "is_brokers": True}
    return {**source, **rates} if rates else None


def _clearing_row(asset: AssetSpec) -> Row | None:
    name, down, up, days = asset.asset_id, asset.rate_down, asset.rate_up, asset.horizon_days
    if down is None and up is None and days is None:
        return None
    if down is None or up is None or days is None:
        raise UserError(f"{name}: a clearing rate needs rate_down, rate_up and horizon_days.")
    return {
        "asset_id": name,
        "source_id": "house",
        "is_brokers": False,
        "rate_long": number(f"{name}: rate_down", down, most=1),
        "rate_short": number(f"{name}: rate_up", up, least=0),
        "horizon_days": whole_number(f"{name}: horizon_days", days, least=1),
    }
