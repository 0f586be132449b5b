"""Runs compiled models as one read-only query, with given rows in place of their parents."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from psycopg import sql
from psycopg.rows import dict_row

from moex_marts.database import Connection
from moex_marts.margin.compiled import Model

Row = Mapping[str, Any]


def _numeric(names: str) -> str:
    return ", ".join(f"{name} numeric" for name in names.split())


_RATES = _numeric("rate_long rate_short min_rate_long min_rate_short")
_ORDER = "as_of_date date, order_id bigint, client_id text, instrument_id text, side text, "

# The columns of each model that can be given. One that a row leaves out is null.
COLUMNS = {
    "stg_moex__open_orders": _ORDER
    + _numeric("quantity price current_price_at_order last_price_at_order"),
    "int_margin__orders": _ORDER + "asset_id text, quantity numeric, limit_price numeric",
    "int_margin__planned": "as_of_date date, client_id text, asset_id text, "
    + _numeric(
        "planned_quantity blocked_quantity balance_quantity receivable_quantity "
        "payable_quantity broker_fee_quantity third_party_quantity"
    ),
    "int_margin__assets": "as_of_date date, asset_id text, asset_type text, index_id text, "
    "price_date date, " + _numeric("lot_size unit_value accrued_interest fx_rate price"),
    "int_margin__rate_history": "effective_date date, asset_id text, source_id text, "
    "is_brokers boolean, horizon_days integer, " + _RATES,
    "int_margin__rates": "as_of_date date, asset_id text, risk_level integer, is_knur boolean, "
    "rate_source text, " + _RATES,
    "client_risk_categories": "as_of_date date, client_id text, risk_category text, "
    "risk_level integer",
}


@dataclass(frozen=True)
class Chain:
    connection: Connection
    models: Mapping[str, Model]

    def run(self, steps: Sequence[str], given: Mapping[str, Sequence[Row]]) -> list[Row]:
        """The rows of the last step. A parent that is neither given nor a step is read as built."""
        bodies = {name: self._recordset(name, rows) for name, rows in given.items()}
        for step in steps:
            text = self.models[step].sql or ""
            for name in bodies:
                text = text.replace(self.models[name].relation, name)
            bodies[step] = text
        clauses = ",\n".join(
            f"{name} as materialized (\n{text}\n)" for name, text in bodies.items()
        )
        with self.connection.cursor(row_factory=dict_row) as cursor:
            return list(cursor.execute(f"with {clauses} select * from {steps[-1]}".encode()))

    def read(self, name: str, **equal_to: object) -> list[Row]:
        """The rows of a built model that have the given values."""
        conditions = [sql.SQL("{} = {}").format(sql.Identifier(k), v) for k, v in equal_to.items()]
        where = sql.SQL(" and ").join(conditions).as_string(self.connection)
        with self.connection.cursor(row_factory=dict_row) as cursor:
            query = f"select * from {self.models[name].relation} where {where}"
            return list(cursor.execute(query.encode()))

    def _recordset(self, name: str, rows: Sequence[Row]) -> str:
        literal = sql.quote(json.dumps(rows, default=str), self.connection)
        return f"select * from jsonb_to_recordset({literal}) as given ({COLUMNS[name]})"
