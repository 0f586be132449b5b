"""Runs the pg_dump or psql that suits the server."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from moex_marts.database import Database
from moex_marts.dbt_project.runner import libpq_environment
from moex_marts.errors import UserError
from moex_marts.server import binaries


class ProgramFailed(UserError):
    """Its message is what the program printed."""


@contextmanager
def piped(database: Database, name: str, *arguments: str, writing: bool) -> Iterator[IO[bytes]]:
    """The standard input of a running program, or its output. It must end well."""
    environment = os.environ | libpq_environment(database) | {"PGCLIENTENCODING": "UTF8"}
    with tempfile.TemporaryFile() as messages:
        process = subprocess.Popen(
            [_find(database, name), "--no-password", *arguments],
            env=environment,
            stdin=subprocess.PIPE if writing else subprocess.DEVNULL,
            stdout=subprocess.DEVNULL if writing else subprocess.PIPE,
            stderr=messages,
        )
        pipe = process.stdin or process.stdout
        assert pipe
        try:
            # A program that fails closes its end, and its own message says why.
            with suppress(BrokenPipeError), pipe:
                yield pipe
        finally:
            process.wait()
        if process.returncode:
            messages.seek(0)
            printed = messages.read().decode(errors="replace").strip()
            raise ProgramFailed(printed or f"{name} ended with status {process.returncode}.")


def _find(database: Database, name: str) -> str:
    """The embedded server's own program, if it can serve. The system's is often too old."""
    with database.connect() as connection:
        version = connection.info.server_version // 10000
        is_encrypted = connection.pgconn.ssl_in_use
    # The wheel is built without TLS, and must not fall back to sending the data in the clear.
    if version <= int(binaries.MAJOR_VERSION) and not is_encrypted:
        return str(binaries.client_program(name))
    if found := shutil.which(name):
        printed = subprocess.run([found, "--version"], capture_output=True, text=True).stdout
        if (major := re.search(r"\d+", printed)) and int(major[0]) >= version:
            return found
    raise UserError(
        f"This server needs {name} {version} or later on PATH: the bundled one is version "
        f"{binaries.MAJOR_VERSION}, and has no TLS. Install PostgreSQL's client programs."
    )
