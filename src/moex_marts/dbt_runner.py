"""Runs dbt on the project, against a database, writing only under the home folder."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from psycopg import pq
from psycopg.conninfo import conninfo_to_dict

from moex_marts import paths
from moex_marts.database import Database
from moex_marts.server.settings import cores


def output_dir(database: Database) -> Path:
    """dbt's target and log folders. One for each database, so that each keeps its parse."""
    return paths.home() / "dbt" / database.label


def libpq_environment(database: Database) -> dict[str, str]:
    """The database's URL as PG* variables, which carry every option, such as sslmode."""
    variables = {o.keyword.decode(): o.envvar for o in pq.Conninfo.get_defaults()}
    with database.connect() as connection:
        info = connection.info
        resolved = {"host": info.host, "port": info.port, "user": info.user, "dbname": info.dbname}
    options = conninfo_to_dict(database.url) | resolved
    return {name.decode(): str(value) for key, value in options.items() if (name := variables[key])}


def dbt_environment(database: Database) -> dict[str, str]:
    inherited = {k: v for k, v in os.environ.items() if k != "MOEX_MARTS_URL"}
    # The log file's debug lines take a tenth of a daily build. target/run has the SQL that ran.
    defaults = {"DBT_LOG_LEVEL_FILE": "info"}
    if database.server and cores() <= 2:
        # A third thread would only slow the longest chain of models.
        defaults["MOEX_MARTS_THREADS"] = "2"
    return {
        **defaults,
        **inherited,
        **libpq_environment(database),
        "DBT_PROJECT_DIR": str(paths.project_dir()),
        "DBT_PROFILES_DIR": str(paths.project_dir() / "profiles"),
        "DBT_TARGET_PATH": str(output_dir(database) / "target"),
        "DBT_LOG_PATH": str(output_dir(database) / "logs"),
        "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
        "DO_NOT_TRACK": "1",
    }


def run_dbt(database: Database, arguments: Sequence[str]) -> int:
    """Run one dbt command, and return its exit status."""
    command = [sys.executable, "-m", "moex_marts.dbt_process", *arguments]
    return subprocess.run(command, env=dbt_environment(database)).returncode


def capture_dbt(database: Database, arguments: Sequence[str]) -> subprocess.CompletedProcess[str]:
    """Run one dbt command, and keep what it prints."""
    return subprocess.run(
        [sys.executable, "-m", "moex_marts.dbt_process", *arguments],
        env=dbt_environment(database),
        stdout=subprocess.PIPE,
        text=True,
    )


def build_arguments(
    *,
    full_refresh: bool = False,
    tests: bool = True,
    select: Sequence[str] = (),
    variables: str | None = None,
) -> list[str]:
    """The arguments of `dbt build`. Unit tests check code, not data: they are for `dbt test`."""
    arguments = ["build", "--exclude-resource-type", "unit_test"]
    if not tests:
        arguments += ["--exclude-resource-type", "test"]
    if full_refresh:
        arguments.append("--full-refresh")
    if selectors := [_with_parents(word) for words in select for word in words.split()]:
        arguments += ["--select", *selectors]
    if variables:
        arguments += ["--vars", variables]
    return arguments


def _with_parents(selector: str) -> str:
    """Without its parents a model would see neither new input nor the checks on it."""
    return selector if selector.lstrip("0123456789")[:1] in ("+", "@") else f"+{selector}"
