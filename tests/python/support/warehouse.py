"""Drives the product as a user does: through the command, and by reading the marts."""

import csv
import json
import os
import shlex
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

import psycopg
import pytest
from psycopg.rows import dict_row

from support import forked

PROJECT = Path(__file__).resolve().parents[3]
SAMPLES = PROJECT.parent / "shared" / "samples"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the public samples are absent")


def write_csv(path, rows):
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns)
        writer.writeheader()
        for row in rows:
            writer.writerow({k: f"{v:f}" if isinstance(v, Decimal) else v for k, v in row.items()})
    return path


class Warehouse:
    def __init__(self, home):
        self.home = Path(home)
        inherited = {k: v for k, v in os.environ.items() if k != "MOEX_MARTS_URL"}
        self.env = {**inherited, "MOEX_MARTS_HOME": str(home), "NO_COLOR": "1"}
        # dbt formats every debug event for its log file, whatever that keeps.
        self.env["DBT_LOG_LEVEL_FILE"] = "none"
        self.libpq = {}

    def start(self):
        lines = self.run("up", "--env").stdout.splitlines()
        self.libpq = dict(shlex.split(line)[1].split("=", 1) for line in lines)

    @property
    def url(self):
        template = "postgresql://{PGUSER}:{PGPASSWORD}@{PGHOST}:{PGPORT}/{PGDATABASE}"
        return template.format(**self.libpq)

    def command(self, *arguments):
        return [sys.executable, "-m", "moex_marts", *map(str, arguments)]

    def run(self, *arguments, check=True, env=None):
        command, env = self.command(*arguments), self.env | (env or {})
        if command[0] == sys.executable and forked.can_fork(env):
            result = forked.run(forked.COMMAND, arguments, env)
        else:
            result = subprocess.run(command, env=env, capture_output=True, text=True)
        if check:
            assert result.returncode == 0, result.stdout[-6000:] + result.stderr[-3000:]
        return result

    def load(self, **tables):
        """Load lists of dicts, each into the table that it is named after."""
        with tempfile.TemporaryDirectory() as folder:
            for table, rows in tables.items():
                if rows:
                    write_csv(Path(folder) / f"{table}.csv", rows)
            return self.run("load", folder)

    def build(self, *arguments, variables=None, check=True):
        if variables:
            arguments += ("--vars", json.dumps(variables))
        return self.run("build", *arguments, check=check)

    def connect(self):
        return psycopg.connect(self.url, autocommit=True, row_factory=dict_row)

    def query(self, sql, parameters=None):
        with self.connect() as connection:
            cursor = connection.execute(sql, parameters)
            return cursor.fetchall() if cursor.description else None

    def reset(self):
        schemas = self.query(
            "select nspname from pg_namespace where nspname !~ '^(pg_|public$|information_schema$)'"
        )
        for schema in schemas:
            self.query(f'drop schema "{schema["nspname"]}" cascade')
