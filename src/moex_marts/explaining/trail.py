"""The audit trail of a figure: its input rows' files, their earlier values, its restatements."""

import re
from collections.abc import Mapping
from typing import Any

from psycopg import sql

from moex_marts.building import record
from moex_marts.building.findings import RESTATEMENTS
from moex_marts.catalog import Mart
from moex_marts.database import Connection, has_table
from moex_marts.explaining.lists import Lister, Part
from moex_marts.explaining.script import Section, filled
from moex_marts.input_contract import input_table

INPUT_QUERY = re.compile(r"select \* from (\S+)\s+where\s+(.*)\norder by (.*)", re.DOTALL)

SOURCE = """,
    (
        select coalesce(file, action || ' by ' || changed_by)
        from moex_raw.source_of('{table}', row_version)
    ) as loaded_from,
    row_version as loaded_at"""

# A row counts if it met the condition before the change, or if it meets it now.
EARLIER_VALUES = """\
select
    changed_at,
    action,
    coalesce(file, 'user ' || changed_by) as changed_by,
    (select string_agg(key || '=' || value, ', ') from jsonb_each_text(old_row)) as old_values,
    old_file
from moex_raw.input_history
where input_table = '{table}' and exists (
    select from jsonb_populate_record(null::moex_raw.{table}, old_row) as earlier
    where ({condition})
        or exists (select from {view} where ({key}) = ({earlier_key}) and ({condition}))
)
order by changed_at desc, row_key"""

# Whether a staging view reads the loader's table, with its load times. It may read a user's own.
IS_LOADED = """
    select from pg_rewrite
    inner join pg_depend on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    inner join pg_attribute on attrelid = ev_class and attname = 'row_version'
    where ev_class = to_regclass(%s) and refobjid = to_regclass(%s)
        and atttypid = 'timestamptz'::regtype
"""


def input_parts(
    lister: Lister, section: Section, values: Mapping[str, Any]
) -> tuple[Part, Part | None]:
    """The input's rows, and the earlier values of those that were changed or deleted."""
    table = input_table(section.title)
    parsed = INPUT_QUERY.fullmatch(section.query)
    assert parsed, section.query
    view, condition, order = parsed[1], filled(parsed[2], values), filled(parsed[3], values)
    connection = lister.connection
    has_trail = has_table(connection, "moex_raw.input_history") and bool(
        connection.execute(IS_LOADED, [view, f"moex_raw.{table.name}"]).rowcount
    )
    columns = ", ".join(table.columns) + (SOURCE.format(table=table.name) if has_trail else "")
    query = f"select {columns}\nfrom {view}\nwhere {condition}\norder by {order}"
    rows = lister.part(table.name, section.note, query)
    if not has_trail:
        return rows, None
    earlier = EARLIER_VALUES.format(
        table=table.name,
        view=view,
        condition=condition,
        key=", ".join(table.key),
        earlier_key=", ".join(f"earlier.{name}" for name in table.key),
    )
    return rows, lister.part(table.name, "", earlier)


def restatements(lister: Lister, mart: Mart, key: Mapping[str, Any]) -> Part:
    """Of one row or, with a part of a key, of every row that has that part."""
    if not has_table(lister.connection, RESTATEMENTS):
        return Part("restatements", "", "")
    pairs = ", ".join(f"{name}={key[name]}" for name in mart.key if name in key)
    if len(key) == len(mart.key):
        shown, condition = "", f"row_key = {sql.quote(pairs)}"
    else:
        shown = "row_key, "
        condition = f"string_to_array(row_key, ', ') @> string_to_array({sql.quote(pairs)}, ', ')"
    query = (
        f"select restated_at, {shown}change, column_name, old_value, new_value, cause\n"
        f"from {RESTATEMENTS}\n"
        f"where mart = '{mart.name}' and {condition}\n"
        "order by restated_at desc, row_key, column_name"
    )
    return lister.part("restatements", "", query)


def has_newer_inputs(connection: Connection) -> bool:
    """Whether an input was changed after the last build began. Plain dbt's builds are not seen."""
    builds = [build for build in record.recent_builds(connection) if build.succeeded]
    if not builds or not has_table(connection, "moex_raw.change_log"):
        return False
    query = "select from moex_raw.change_log where ended_at > %s and input_tables <> '{}' limit 1"
    return bool(connection.execute(query, [builds[-1].started_at]).rowcount)
