"""The log of builds. It lives beside the working tables, and means nothing without them."""

import json
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

from psycopg.rows import class_row

from moex_marts.building.catalog_digest import catalog_digest
from moex_marts.database import Connection, has_table
from moex_marts.dbt_project import files, input_contract
from moex_marts.dbt_project.variables import Variables, as_argument

SCHEMA = "moex_work"
LOG = f"{SCHEMA}.build_log"
# What each model has taken in. The materializations keep it.
STATE = f"{SCHEMA}.build_state"
CREATE_LOG = f"""
    create table {LOG} (
        build_id bigint generated always as identity primary key,
        started_at timestamptz not null default now(),
        ended_at timestamptz,
        succeeded boolean,
        selection text,
        variables jsonb not null,
        project text not null,
        input_layout text,
        invocation_id text,
        state text,
        storage jsonb,
        is_tested boolean,
        catalog text
    )
"""
KEPT_BUILDS = 1000


@dataclass(frozen=True)
class Build:
    build_id: int
    started_at: datetime
    # Both are None while a build runs, and after it was killed.
    ended_at: datetime | None
    succeeded: bool | None
    selection: str | None
    variables: dict[str, Any]
    project: str
    input_layout: str | None
    invocation_id: str | None
    state: str | None
    storage: dict[str, int] | None
    # The log of an earlier release lacks these.
    is_tested: bool | None = None
    catalog: str | None = None


def record_start(connection: Connection, selection: str, variables: Variables) -> int:
    if not has_table(connection, LOG):
        # CREATE SCHEMA needs a right on the database even when the schema is there.
        if connection.execute("select to_regnamespace(%s)", [SCHEMA]).fetchone() == (None,):
            connection.execute(f"create schema {SCHEMA}")
        connection.execute(CREATE_LOG)
    elif len(connection.execute(f"table {LOG} limit 0").description or ()) < len(fields(Build)):
        connection.execute(f"alter table {LOG} add is_tested boolean, add catalog text")
    layout = input_layout(connection, variables)
    ((build_id,),) = connection.execute(
        f"""
        insert into {LOG} (selection, variables, project, input_layout)
        values (%s, %s, %s, %s) returning build_id
        """,
        [selection or None, as_argument(variables), files.fingerprint(), layout],
    )
    connection.execute(f"delete from {LOG} where build_id <= %s", [build_id - KEPT_BUILDS])
    return int(build_id)


def record_end(
    connection: Connection,
    build_id: int,
    *,
    succeeded: bool,
    invocation_id: str | None,
    relations: Collection[str],
    is_tested: bool,
    variables: Variables,
) -> None:
    stored = json.dumps(storage(connection, relations))
    state, catalog = state_digest(connection), catalog_digest(connection, variables)
    connection.execute(
        f"""
        update {LOG}
        set ended_at = now(), succeeded = %s, invocation_id = %s, state = %s, storage = %s,
            is_tested = %s, catalog = %s
        where build_id = %s
        """,
        [succeeded, invocation_id, state, stored, is_tested, catalog, build_id],
    )


def recent_builds(connection: Connection) -> list[Build]:
    """The last whole build that succeeded, and those after it. Oldest first."""
    if not has_table(connection, LOG):
        return []
    query = f"""
        select * from {LOG}
        where build_id >= (
            select coalesce(max(build_id), 0) from {LOG} where succeeded and selection is null
        )
        order by build_id
    """
    with connection.cursor(row_factory=class_row(Build)) as cursor:
        return cursor.execute(query).fetchall()


def built_variables(connection: Connection) -> dict[str, Any] | None:
    """The variables of the last `moex-marts build` that succeeded. None if there was none."""
    with suppress(IndexError):
        return [build for build in recent_builds(connection) if build.succeeded][-1].variables
    return None


def state_digest(connection: Connection) -> str | None:
    """Changes whenever any run of dbt changes any model."""
    if not has_table(connection, STATE):
        return None
    query = f"select md5(string_agg(md5(model || state), '' order by model)) from {STATE}"
    ((digest,),) = connection.execute(query)
    return str(digest) if digest else None


def storage(connection: Connection, relations: Collection[str]) -> dict[str, int]:
    """The identity of each relation that exists, and that nobody but a build has written to."""
    if not relations or not has_table(connection, STATE):
        return {}
    # A trigger on each built table breaks its seal at any other write.
    query = f"""
        select name, to_regclass(name)::oid::bigint
        from unnest(%s::text[]) as name
        where to_regclass(name) is not null and not exists (
            select from {STATE} where model = split_part(name, '.', 2) and seal = 'r:broken'
        )
    """
    # Without the database's name, so that renaming the database does no harm.
    names = [".".join(name.split('."')[-2:]).replace('"', "") for name in relations]
    return dict(connection.execute(query, [names]).fetchall())


def input_layout(connection: Connection, variables: Variables) -> str | None:
    """Which input tables and columns exist, and the versions of the triggers that stamp their rows.

    The staging views show only the columns that they found.
    """
    schema = variables.get("moex_raw_schema", input_contract.SCHEMA)
    tables = [variables.get(f"moex_{name}_table", name) for name in input_contract.input_tables()]
    query = """
        select md5(string_agg(concat_ws(' ', pg_class.oid, part), ' ' order by pg_class.oid, part))
        from pg_class
        inner join pg_namespace on relnamespace = pg_namespace.oid
        cross join lateral (
            select attname::text from pg_attribute where attrelid = pg_class.oid and attnum > 0
            union all
            select xmin::text from pg_trigger
            where tgrelid = pg_class.oid and starts_with(tgname, 'stamp_')
        ) as parts (part)
        where lower(nspname) = lower(%s) and lower(relname) = any(%s)
    """
    ((digest,),) = connection.execute(query, [str(schema), [str(name).lower() for name in tables]])
    return str(digest) if digest else None
