"""`status`."""

from datetime import datetime
from importlib.metadata import version
from typing import Any

import click
from psycopg.rows import dict_row

from moex_marts import paths
from moex_marts.building import findings, record, summary
from moex_marts.building.need import reasons_to_build
from moex_marts.commands.options import demo_option
from moex_marts.database import Connection, Database, has_table, has_writer, open_database
from moex_marts.output.json_text import as_json
from moex_marts.server import EmbeddedServer
from moex_marts.upgrading import start_history
from moex_marts.variables import stored_variables

LAST_LOAD = """
    select
        max(loaded_at) as loaded_at,
        max(loaded_by) as loaded_by,
        array_agg(distinct file) as files,
        sum(rows_added)::bigint as rows_added,
        sum(rows_changed)::bigint as rows_changed,
        coalesce(sum(rows_removed), 0)::bigint as rows_removed
    from moex_raw.load_log
    where change_id = (select max(change_id) from moex_raw.load_log)
    having count(*) > 0
"""


@click.command()
@click.option("--json", "for_scripts", is_flag=True, help="Print JSON, with `needs_build`.")
@demo_option
def status(for_scripts: bool, demo: bool) -> None:
    """Show the server, the last load and build, the warnings, and whether to build."""
    was_running = EmbeddedServer(paths.home()).process() is not None
    with open_database(demo=demo) as database, database.connect() as connection:
        facts = _facts(database, connection, was_running=was_running)
    click.echo(as_json(facts) if for_scripts else summary.format_sections(_sections(facts)))


def _facts(database: Database, connection: Connection, *, was_running: bool) -> dict[str, Any]:
    if not (is_busy := has_writer(connection)):
        start_history(connection)
    variables = stored_variables(connection)
    builds = record.recent_builds(connection)
    reasons = reasons_to_build(database, connection, builds, variables)
    info = connection.info
    return {
        "needs_build": bool(reasons),
        "reasons": reasons,
        "is_busy": is_busy,
        "release": version("moex-marts"),
        "server": {
            "is_embedded": database.server is not None,
            "is_running": was_running or not database.server,
            "version": info.server_version // 10000,
            "host": info.host,
            "port": info.port,
            "database": info.dbname,
        },
        "variables": variables,
        "last_load": _last_load(connection),
        "last_build": _last_build(connection, builds[-1], is_busy=is_busy) if builds else None,
        "last_data_day": findings.last_data_day(connection),
        "errors": findings.issue_counts(connection, "error"),
        "warnings": findings.warning_counts(connection),
    }


def _last_load(connection: Connection) -> dict[str, Any] | None:
    if not has_table(connection, "moex_raw.change_log"):
        return None
    return connection.cursor(row_factory=dict_row).execute(LAST_LOAD).fetchone()


def _last_build(connection: Connection, build: record.Build, *, is_busy: bool) -> dict[str, Any]:
    outcomes = {True: "succeeded", False: "failed", None: "running" if is_busy else "interrupted"}
    return {
        "outcome": outcomes[build.succeeded],
        "started_at": build.started_at,
        "ended_at": build.ended_at,
        "selection": build.selection,
        "variables": build.variables,
        "restated": findings.restated_rows(connection, build.invocation_id),
    }


def _sections(facts: dict[str, Any]) -> summary.Sections:
    server, load, build = facts["server"], facts["last_load"], facts["last_build"]
    kind = "embedded" if server["is_embedded"] else "your own"
    state = "running" if server["is_running"] else "stopped; each command starts it"
    sections = {
        "Server": [f"PostgreSQL {server['version']}, {kind}, {state}"],
        "Database": ["{database} at {host}:{port}".format(**server)],
        "Busy": ["a load or build is running"] if facts["is_busy"] else [],
        "Variables": summary.variable_lines(facts["variables"]),
        "Last load": ["none"],
        "Last build": ["none on record"],
        "Last data day": [str(facts["last_data_day"] or "none")],
        "Restated": summary.restated_lines(build["restated"]) if build else [],
        "Errors": summary.issue_lines(facts["errors"]) if facts["errors"] else [],
        "Warnings": summary.issue_lines(facts["warnings"]),
        "Needs a build": ["yes", *facts["reasons"].values()] if facts["needs_build"] else ["no"],
    }
    if load:
        counts = "{rows_added:,} row(s) added, {rows_changed:,} changed, {rows_removed:,} removed"
        sections["Last load"] = [
            f"{_moment(load['loaded_at'])}, {len(load['files'])} file(s): {counts.format(**load)}"
        ]
    if build:
        selection = f", --select {build['selection']}" if build["selection"] else ""
        sections["Last build"] = [f"{_moment(build['started_at'])}{selection}: {build['outcome']}"]
    return sections


def _moment(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M:%S %Z}"
