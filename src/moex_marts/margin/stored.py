"""Reads a client's snapshot from the built tables."""

from collections.abc import Sequence
from datetime import date

from psycopg.errors import UndefinedTable
from psycopg.rows import dict_row

from moex_marts.database import Connection
from moex_marts.errors import UserError
from moex_marts.margin.chain import Chain, Row
from moex_marts.margin.compiled import Variables
from moex_marts.margin.portfolio import ROUBLE, Portfolio, flat_position


def built_variables(connection: Connection) -> Variables:
    """The margin variables of the last build."""
    try:
        with connection.cursor(row_factory=dict_row) as cursor:
            row = cursor.execute("select * from moex_work.int_margin__scope").fetchone() or {}
    except UndefinedTable:
        raise UserError("The margin marts are not built. Run `moex-marts build`.") from None
    return {name: str(value) for name, value in row.items() if name.startswith("margin_")}


def stored_portfolio(
    chain: Chain, variables: Variables, client_id: str, day: date | None, also: Sequence[str]
) -> Portfolio:
    snapshot = _snapshot(chain, client_id, day)
    key = {"as_of_date": snapshot["as_of_date"], "client_id": client_id}
    planned = {row["asset_id"]: row for row in chain.read("int_margin__positions", **key)}

    # An order for nothing is how the models come to price an instrument that is not held.
    asked = [{**key, "order_id": n, "instrument_id": name} for n, name in enumerate(also)]
    probes = chain.run(["int_margin__orders"], {"stg_moex__open_orders": asked})
    orders = chain.read("int_margin__orders", **key)
    for asset_id in (ROUBLE, *(probe["asset_id"] for probe in probes)):
        planned.setdefault(asset_id, flat_position(asset_id))

    given: dict[str, list[Row]] = {
        "int_margin__planned": [{**row, **key} for row in planned.values()],
        "int_margin__orders": [*orders, *probes],
    }
    assets = {row["asset_id"]: row for row in chain.run(["int_margin__assets"], given)}
    names = {row["instrument_id"]: (row["instrument_id"], row["asset_id"]) for row in orders}
    for probe in probes:
        name, asset = also[probe["order_id"]], assets[probe["asset_id"]]
        if asset["asset_type"] in ("future", "index"):
            raise UserError(f"The margin rules do not cover the {asset['asset_type']} {name}.")
        names[name] = (probe["instrument_id"], probe["asset_id"])
        if asset["price"] is not None:
            orders.append({**probe, "side": "buy", "quantity": 0})
    known = {*names, *planned, *(row["currency"] for row in assets.values())}
    if unknown := [name for name in also if name not in known]:
        raise UserError(f"Unknown asset {unknown[0]!r}: it is neither held nor in instruments.")

    return Portfolio(
        variables=variables,
        as_of_date=snapshot["as_of_date"],
        risk_category=snapshot["risk_category"],
        risk_level=snapshot["risk_level"],
        planned=planned,
        orders=orders,
        assets=assets,
        rates=chain.run(["int_margin__assets", "int_margin__rates"], given),
        names=names,
    )


def _snapshot(chain: Chain, client_id: str, day: date | None) -> Row:
    snapshots = {
        row["as_of_date"]: row for row in chain.read("client_risk_categories", client_id=client_id)
    }
    if not snapshots:
        raise UserError(f"The margin marts have no snapshot of the client {client_id!r}.")
    if day is not None and day not in snapshots:
        raise UserError(f"{client_id} has no snapshot on {day}. The latest is on {max(snapshots)}.")
    return snapshots[day or max(snapshots)]
