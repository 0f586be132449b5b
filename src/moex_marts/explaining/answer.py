"""Gathers the explanation of one row."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from psycopg import errors

from moex_marts.building.record import built_variables
from moex_marts.database import Connection, reading
from moex_marts.dbt_project.catalog import Mart, marts
from moex_marts.dbt_project.variables import as_words, defaults, stored_variables
from moex_marts.errors import UserError, no_such
from moex_marts.explaining import keys, trail
from moex_marts.explaining.lists import Lister, Part, Row
from moex_marts.explaining.script import Section, explained_marts, filled, sections_of


@dataclass
class Explanation:
    mart: Mart
    key: dict[str, Any]
    rule: Section
    # None if the row is absent for a known reason, which the steps then give.
    row: Row | None
    restatements: Part
    has_newer_inputs: bool
    steps: list[Part] = field(default_factory=list)
    doubts: list[Part] = field(default_factory=list)
    inputs: list[Part] = field(default_factory=list)
    earlier_values: list[Part] = field(default_factory=list)


def explain_row(
    connection: Connection,
    name: str | None,
    given: Sequence[tuple[str, str]],
    most_rows: int | None = None,
) -> Explanation:
    mart = _find_mart(name)
    key = keys.read_key(mart, given)
    try:
        with reading(connection):
            return _gather(Lister(connection, most_rows), mart, key)
    except (errors.UndefinedTable, errors.UndefinedColumn) as error:
        raise UserError(
            f"This release has not built {mart.name} yet. Run `moex-marts build`. "
            f"({error.diag.message_primary})"
        ) from None


def _find_mart(name: str | None) -> Mart:
    plain = name and name.removeprefix("moex_marts.").removeprefix("moex_private.")
    if plain not in explained_marts():
        raise no_such("mart to explain", name, explained_marts())
    return marts()[plain]


def _gather(lister: Lister, mart: Mart, key: dict[str, Any]) -> Explanation:
    rows = keys.matching_rows(lister, mart, key)
    if len(rows) > 1:
        raise keys.too_many(lister, mart, key)
    row = rows[0] if rows else None
    key = {name: row[name] for name in mart.key} if row else key
    rule, *sections = sections_of(mart.name)
    answer = Explanation(
        mart,
        key,
        rule,
        row,
        trail.restatements(lister, mart, key),
        trail.has_newer_inputs(lister.connection, mart),
    )
    # A row that has vanished still has the inputs that took it away.
    has_existed = row or (len(key) == len(mart.key) and answer.restatements.rows)
    kinds = ["step", "doubts"] if row else ["absent"]
    kinds += ["values", "input", "indirect"] if has_existed else []
    values = _variables(lister.connection) | dict.fromkeys(mart.columns) | key | (row or {})
    inputs = trail.Inputs(lister)
    for section in (section for section in sections if section.kind in kinds):
        if section.kind == "values":
            values |= lister.all_rows(filled(section.query, values))[0]
        elif section.kind in ("input", "indirect"):
            listed, earlier = inputs.parts(section, values)
            _keep(answer.inputs, listed)
            _keep(answer.earlier_values, earlier)
        else:
            part = lister.part(section.title, section.note, filled(section.query, values))
            _keep(answer.doubts if section.kind == "doubts" else answer.steps, part)
    if not row and not answer.steps and not answer.restatements.rows:
        raise keys.not_found(lister, mart, key)
    return answer


def _keep(parts: list[Part], part: Part | None) -> None:
    """A section with no rows played no part in this figure, and is left out."""
    if part and (part.rows or part.is_cut):
        parts.append(part)


def _variables(connection: Connection) -> dict[str, Any]:
    """Those that the marts were built with, as text."""
    built = built_variables(connection)
    chosen = defaults() | (stored_variables(connection) if built is None else built)
    return {name: as_words(value) for name, value in chosen.items()}
