"""Finds the row that the user means, or says which rows there are."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from psycopg import sql

from moex_marts.dbt_project.analyses import Parameter
from moex_marts.dbt_project.catalog import Mart
from moex_marts.errors import UserError, no_such
from moex_marts.explaining.lists import Lister
from moex_marts.output.text_tables import printable

NEIGHBOURS = 4


def read_key(mart: Mart, given: Sequence[tuple[str, str]]) -> dict[str, Any]:
    """A part of the key will do, if it picks one row."""
    key: dict[str, Any] = {}
    for name, text in given:
        if name not in mart.key:
            raise no_such(f"key column of {mart.name} named", name, mart.key)
        if name in key:
            raise UserError(f"{name} is given twice. One row is explained at a time.")
        key[name] = _value(name, mart.columns[name].data_type, text)
    return key


def _value(name: str, data_type: str, text: str) -> date | int | str:
    if data_type == "date":
        return date.fromisoformat(Parameter(name, "", "date").read(text))
    if data_type != "bigint":
        return text
    if not re.fullmatch(r"-?[0-9]{1,19}", text):
        raise UserError(f"{name} is {text!r}, and must be a whole number.")
    return int(text)


def matching_rows(lister: Lister, mart: Mart, key: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Two at most, which is enough to tell none from one from many."""
    columns = ", ".join(mart.columns)
    return lister.all_rows(f"select {columns} from {_rows(mart, key)} limit 2")


def too_many(lister: Lister, mart: Mart, key: Mapping[str, Any]) -> UserError:
    order = ", ".join(
        f"{name} desc" if mart.columns[name].data_type == "date" else name for name in mart.key
    )
    query = f"select {', '.join(mart.key)} from {_rows(mart, key)} order by {order}"
    found = lister.part("", "", query)
    lacking = ", ".join(name for name in mart.key if name not in key)
    lines = [f"Several rows of {mart.name} match. Give {lacking} too."]
    lines += [f"  {as_words(row)}" for row in found.rows]
    return UserError("\n".join([*lines, "  ..."] if found.is_cut else lines))


def not_found(lister: Lister, mart: Mart, key: Mapping[str, Any]) -> UserError:
    """Offers the nearest values of each column: with the others as given, or else at all."""
    any_row = lister.part("", "", f"select true from {_rows(mart, {})}")
    if not any_row.rows and not any_row.is_cut:
        return UserError(f"{mart.name} has no rows. `moex-marts status` may show why.")
    lines = [f"{mart.name} has no row with {as_words(key)}."]
    for name in key:
        others = {other: value for other, value in key.items() if other != name}
        if values := _nearest(lister, mart, name, key[name], others):
            lines.append(f"  With the rest as given, the nearest {name}: {', '.join(values)}")
    for name in key if len(lines) == 1 else ():
        values = _nearest(lister, mart, name, key[name], {})
        if values and str(key[name]) not in values:
            lines.append(f"  No row has this {name}. The nearest: {', '.join(values)}")
    return UserError("\n".join(lines))


def as_words(key: Mapping[str, Any]) -> str:
    return printable(" ".join(f"{name}={value}" for name, value in key.items()))


def _nearest(
    lister: Lister, mart: Mart, name: str, value: Any, others: Mapping[str, Any]
) -> list[str]:
    sides = [
        f"(select distinct {name} from {_rows(mart, others)} and {name} {sign} {sql.quote(value)}"
        f" order by 1 {direction} limit {NEIGHBOURS})"
        for sign, direction in (("<", "desc"), (">=", "asc"))
    ]
    found = lister.part("", "", f"{' union all '.join(sides)} order by 1")
    return [printable(str(row[name])) for row in found.rows]


def _rows(mart: Mart, key: Mapping[str, Any]) -> str:
    conditions = [f"{name} = {sql.quote(value)}" for name, value in key.items()]
    return f"{mart.schema}.{mart.name} where {' and '.join(conditions) or 'true'}"
