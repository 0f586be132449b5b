"""The audit trail of a figure: its input rows' files, their earlier values, its restatements."""

import re
from collections.abc import Mapping
from typing import Any

from psycopg import sql

from moex_marts.building import record
from moex_marts.building.findings import RESTATEMENTS
from moex_marts.database import Connection, has_table
from moex_marts.dbt_project.catalog import Mart
from moex_marts.dbt_project.input_contract import input_table
from moex_marts.explaining.lists import Lister, Part
from moex_marts.explaining.script import Section, filled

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
    coalesce(file, 'undo of load ' || undone_load, 'user ' || changed_by) as changed_by,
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

# A table's state has the last change that it took from each parent. A view is as new as its tables.
UNSEEN_CHANGES = f"""
    with recursive models as (
        select model, to_regclass(relation) as relation, cast(state as jsonb) as state
        from {record.STATE}
    ),
    shown as (
        select cast(to_regclass(%s) as oid) as relation
        union
        select refobjid from shown
        inner join pg_rewrite on ev_class = relation
        inner join pg_depend on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    ),
    links as (
        select model as child, seen.key as parent, seen.value as seen_id
        from models, jsonb_each_text(state -> 'seen') as seen
    ),
    upstream as (
        select model from models inner join shown using (relation)
        union
        select parent from links inner join upstream on child = model
    )
    select from links
    inner join upstream on child = upstream.model
    inner join models on parent = models.model
    where seen_id is distinct from state -> 'changes' -> -1 ->> 'id'
    union all
    select from moex_raw.change_log
    where input_tables <> '{{}}' and change_id > (
        select cast(state ->> 'last_input_change' as bigint) from models
        where model = 'int_moex__input_days'
    )
    limit 1
"""


class Inputs:
    """Lists input rows for one figure. An indirect list leaves out those of the direct one."""

    def __init__(self, lister: Lister) -> None:
        self._lister = lister
        self._listed: dict[str, str] = {}

    def parts(self, section: Section, values: Mapping[str, Any]) -> tuple[Part, Part | None]:
        """The input's rows, and the earlier values of those that were changed or deleted."""
        table, is_indirect = input_table(section.title), section.kind == "indirect"
        parsed = INPUT_QUERY.fullmatch(section.query)
        assert parsed, section.query
        view, condition, order = parsed[1], filled(parsed[2], values), filled(parsed[3], values)
        if not is_indirect:
            self._listed[table.name] = condition
        elif table.name in self._listed:
            condition = f"({condition})\n    and ({self._listed[table.name]}) is not true"
        title = f"{table.name} (indirect)" if is_indirect else table.name
        connection = self._lister.connection
        has_trail = has_table(connection, "moex_raw.input_history") and bool(
            connection.execute(IS_LOADED, [view, f"moex_raw.{table.name}"]).rowcount
        )
        columns = ", ".join(table.columns) + (SOURCE.format(table=table.name) if has_trail else "")
        query = f"select {columns}\nfrom {view}\nwhere {condition}\norder by {order}"
        rows = self._lister.part(title, section.note, query, is_indirect=is_indirect)
        if not has_trail:
            return rows, None
        earlier = EARLIER_VALUES.format(
            table=table.name,
            view=view,
            condition=condition,
            key=", ".join(table.key),
            earlier_key=", ".join(f"earlier.{name}" for name in table.key),
        )
        return rows, self._lister.part(title, "", earlier, is_indirect=is_indirect)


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


def has_newer_inputs(connection: Connection, mart: Mart) -> bool:
    """Whether a change of the inputs has yet to reach this mart, whatever else has been built."""
    if not (has_table(connection, record.STATE) and has_table(connection, "moex_raw.change_log")):
        return False
    return bool(connection.execute(UNSEEN_CHANGES, [f"{mart.schema}.{mart.name}"]).rowcount)
