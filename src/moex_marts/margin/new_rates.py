"""New clearing or broker's rates, checked and put in place of those in int_margin__rate_history."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from moex_marts.dbt_project.input_contract import input_table
from moex_marts.errors import UserError
from moex_marts.margin.book_files import RATE_TABLES
from moex_marts.margin.chain import Chain, Row, with_clauses
from moex_marts.output.text_tables import printable

CHECKS, HISTORY = "int_quality__margin_issues", "int_margin__rate_history"
SHOWN_ERRORS = 20
# Before any snapshot, so that the rates apply to them all.
IN_EFFECT_FROM = "1900-01-02"
DEFAULTS = {"effective_date": f"date '{IN_EFFECT_FROM}'", "coefficient": "coalesce(coefficient, 1)"}


@dataclass(frozen=True)
class NewRates:
    chain: Chain
    # Rows of the history's model.
    rows: Sequence[Row]

    @classmethod
    def checked(cls, chain: Chain, given: Mapping[str, Sequence[Row]]) -> Self:
        """They pass a build's checks, and take their current ids and coefficients as in one."""
        if unknown := given.keys() - set(RATE_TABLES):
            raise UserError(f"Rates are rows of {' or '.join(RATE_TABLES)}, not of {min(unknown)}.")
        staged = {f"stg_moex__{n}": _staged(chain, n, given.get(n, [])) for n in RATE_TABLES}

        def run(step: str, rest: str = "") -> list[Row]:
            clauses = with_clauses(chain.bodies([step], staged), "not materialized")
            return chain.rows(f"with {clauses} select * from {step} {rest}")

        tables = chain.literal(list(RATE_TABLES))
        if errors := run(CHECKS, f"where input_table = any({tables}) order by row_key, message"):
            lines = [
                f"{row['input_table']} [{row['row_key'].partition(', ')[2]}]: {row['message']}"
                for row in errors[:SHOWN_ERRORS]
            ]
            raise UserError("\n  ".join(["The new rates have errors:", *map(printable, lines)]))
        return cls(chain, run(HISTORY))

    def stand_ins(self) -> dict[str, str]:
        """What int_margin__rates reads. A row replaces all the asset's of its house or level."""
        history, listed = map(self.chain.relation, (HISTORY, "stg_moex__broker_rates"))
        rows = _as_json(self.chain, self.rows)
        return {
            "new_rates": f"select * from jsonb_populate_recordset(null::{history}, {rows})",
            HISTORY: f"""
                select * from {history}
                where (asset_id, source_id) not in (select asset_id, source_id from new_rates)
                union all
                select * from new_rates
            """,
            "stg_moex__broker_rates": f"""
                select effective_date from {listed}
                union all
                select effective_date from new_rates where is_brokers
            """,
        }


def _staged(chain: Chain, name: str, rows: Sequence[Row]) -> str:
    columns = input_table(name).columns.values()
    shown = ", ".join(f"{DEFAULTS.get(c.name, c.name)} as {c.name}" for c in columns)
    typed = ", ".join(f"{column.name} {column.data_type}" for column in columns)
    given = f"jsonb_to_recordset({_as_json(chain, rows)}) as given ({typed})"
    return f"select {shown}, 0 as row_version from {given}"


def _as_json(chain: Chain, rows: Sequence[Row]) -> str:
    return chain.literal(json.dumps(rows, default=str, ensure_ascii=False))
