"""The database that a command works on: the user's own, or one on the embedded server."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

import psycopg
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict

from moex_marts import paths
from moex_marts.errors import UserError
from moex_marts.server import EmbeddedServer

Connection = psycopg.Connection[tuple[Any, ...]]

MAIN_DATABASE = "moex"
DEMO_DATABASE = "moex_demo"
OLDEST_SERVER = 15
WRITER_LOCK = 0x6D6F6578  # "moex"


@dataclass(frozen=True)
class Database:
    url: str = field(repr=False)
    # The folder under the home for this database's dbt output and logs.
    label: str
    server: EmbeddedServer | None = None

    def connect(self) -> Connection:
        """An autocommit connection; use `connection.transaction()` for a transaction."""
        try:
            connection = psycopg.connect(self.url, autocommit=True, client_encoding="UTF8")
        except psycopg.OperationalError as error:
            raise UserError(f"Cannot connect to the database: {error}") from error
        if (version := connection.info.server_version // 10000) < OLDEST_SERVER:
            connection.close()
            raise UserError(f"The server is PostgreSQL {version}; {OLDEST_SERVER}+ is needed.")
        return connection

    @contextmanager
    def as_only_writer(self) -> Iterator[None]:
        """Keep other loads and builds out for a block. The lock dies with this process."""
        with self.connect() as connection:
            taken = connection.execute("select pg_try_advisory_lock(%s)", [WRITER_LOCK])
            if taken.fetchone() != (True,):
                raise UserError(
                    "Another load or build is running on this database. Retry when it has ended."
                )
            try:
                yield
            finally:
                # The server frees a closed connection's lock late enough to refuse the next load.
                with suppress(psycopg.OperationalError):
                    connection.execute("select pg_advisory_unlock(%s)", [WRITER_LOCK])


@contextmanager
def open_database(*, demo: bool = False) -> Iterator[Database]:
    """The database chosen by the environment. The demo's is always on the embedded server."""
    url = os.environ.get("MOEX_MARTS_URL")
    if url and not demo:
        try:
            conninfo_to_dict(url)
        except psycopg.ProgrammingError:
            # The driver's message would repeat the password.
            raise UserError(
                "MOEX_MARTS_URL is not a PostgreSQL URL: postgresql://user:password@host:port/db"
            ) from None
        yield Database(url, "external")
        return
    name = DEMO_DATABASE if demo else MAIN_DATABASE
    server = EmbeddedServer(paths.home())
    with server.in_use():
        _create_if_absent(server, name)
        yield Database(server.url(name), name, server)


def _create_if_absent(server: EmbeddedServer, name: str) -> None:
    with Database(server.url("postgres"), "postgres").connect() as connection:
        # Two first commands may get here together.
        connection.execute("select pg_advisory_lock(%s)", [WRITER_LOCK])
        if not connection.execute("select 1 from pg_database where datname = %s", [name]).rowcount:
            connection.execute(sql.SQL("create database {}").format(sql.Identifier(name)))
