"""Says which input rows have stopped a build, and which files they came from."""

import re
from contextlib import suppress
from itertools import groupby

import psycopg
from psycopg import sql

from moex_marts.building.findings import ISSUES
from moex_marts.building.results import RunResults, name_of
from moex_marts.database import Connection
from moex_marts.dbt_project.input_contract import SCHEMA, input_tables
from moex_marts.output.text_tables import as_text, printable

GATE = "int_quality__gate"
# A few of each kind, so that a thousand of one do not hide another.
EXAMPLES = f"""
    select input_table, check_name, total, row_key, message
    from (
        select *, count(*) over kind as total, row_number() over (kind order by row_key) as place
        from {ISSUES} where severity = 'error'
        window kind as (partition by input_table, check_name)
    ) as errors
    where place <= 5
    order by input_table, check_name, place
"""
# The staging view has the row wherever the input is kept. Only the loader's have a known source.
ROW = "select {columns}, row_version from {view} where ({key}) = ({values}) limit 1"
SOURCE = f"""
    select coalesce(file || ', ', '') || action || ' ' || change_id || ' by ' || changed_by
    from {SCHEMA}.source_of(%s, %s)
"""


def describe_bad_input(connection: Connection, results: RunResults) -> str | None:
    """None unless errors in the inputs are all that has stopped the build."""
    failed = [node for node in results.nodes if node["status"] in ("error", "fail")]
    if [name_of(node) for node in failed] != [GATE] or ISSUES not in (failed[0]["message"] or ""):
        return None

    lines, error_count = [], 0
    examples = connection.execute(EXAMPLES).fetchall()
    for (table, check, total), errors in groupby(examples, lambda error: error[:3]):
        error_count += total
        lines += ["", f"{table}: {total:,} {check}"]
        for *_, row_key, message in errors:
            lines += [f"  {message}", *(f"    {n}" for n in _row_lines(connection, table, row_key))]
    families = re.findall(r"These families do not read .*", failed[0]["message"])
    lines = [
        f"The inputs have {error_count:,} error(s), so no mart has changed.",
        *lines,
        "",
        f"All of them are in {ISSUES}.",
        "Load the corrected or missing rows, or take a load back with `moex-marts undo LOAD`.",
        *families[-1:],
    ]
    return "\n".join(map(printable, lines))


def _row_lines(connection: Connection, name: str, row_key: str) -> list[str]:
    """The whole row and its source, as far as they can be found. An error may be of no one row."""
    lines, table = [f"row   {row_key}"], input_tables().get(name)
    key = table and re.fullmatch(", ".join(f"{n}=(.*)" for n in table.key), row_key, re.DOTALL)
    if not table or not key:
        return lines
    query = sql.SQL(ROW).format(
        columns=sql.SQL(", ").join(map(sql.Identifier, table.columns)),
        view=sql.Identifier("moex_work", f"stg_moex__{name}"),
        key=sql.SQL(", ").join(map(sql.Identifier, table.key)),
        values=sql.SQL(", ").join(map(sql.Literal, key.groups())),
    )
    with suppress(psycopg.DataError, psycopg.ProgrammingError):
        for *values, version in connection.execute(query).fetchall():
            row = zip(table.columns, map(as_text, values), strict=True)
            lines = ["row   " + ", ".join(f"{column}={value}" for column, value in row if value)]
            lines += [
                f"from  {source}" for (source,) in connection.execute(SOURCE, [name, version])
            ]
    return lines
