"""The database that a command works on: the user's own, or one on the embedded server."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import psycopg
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict

from moex_marts import paths
from moex_marts.errors import UserError
from moex_marts.server import EmbeddedServer, sessions

Connection = psycopg.Connection[tuple[Any, ...]]

MAIN_DATABASE = "moex"
DEMO_DATABASE = "moex_demo"
OLDEST_SERVER = 15
WRITER_LOCK = 0x6D6F6578  # "moex"
# For a transaction that waits while others work.
NO_TIMEOUTS = """
    select set_config(name, '0', true) from pg_settings
    where name in ('idle_in_transaction_session_timeout', 'transaction_timeout')
"""


@dataclass(frozen=True)
class Database:
    url: str = field(repr=False)
    # The folder under the home for this database's dbt output and logs.
    label: str
    server: EmbeddedServer | None = None

    @cached_property
    def identity(self) -> str:
        """Tells this database from others that the same home is used with."""
        if self.server:
            return self.label
        with self.connect() as connection:
            return f"{connection.info.host}:{connection.info.port}/{connection.info.dbname}"

    @cached_property
    def options(self) -> str:
        """libpq's `options`, which mend the server's defaults for each of our sessions."""
        return sessions.login_options(self.url, self._log_in)

    def connect(self) -> Connection:
        """An autocommit connection; use `connection.transaction()` for a transaction.

        Behind a pooler each transaction may get another session, so use `set local`, never `set`.
        """
        return self._log_in(self.options)

    def connect_as_user(self) -> Connection:
        """For a user's own SQL, whose names may rely on the role's `search_path`."""
        return self._log_in(sessions.login_options(self.url, self._log_in, keep="search_path"))

    def _log_in(self, options: str) -> Connection:
        try:
            connection = psycopg.connect(
                self.url, autocommit=True, client_encoding="UTF8", options=options or None
            )
        except psycopg.OperationalError as error:
            raise UserError(f"Cannot connect to the database: {error}") from error
        if (version := connection.info.server_version // 10000) < OLDEST_SERVER:
            connection.close()
            raise UserError(f"The server is PostgreSQL {version}; {OLDEST_SERVER}+ is needed.")
        if not self.server:
            # A prepared statement belongs to a session, too.
            connection.prepare_threshold = None
        return connection

    @contextmanager
    def as_only_writer(self) -> Iterator[None]:
        """Keep other loads and builds out for a block. The lock dies with this process.

        It belongs to an open transaction, which a pooler keeps on one session. That transaction
        holds no snapshot, so it does not keep VACUUM from its work.
        """
        with closing(self.connect()) as connection:
            if sessions.is_read_only(connection):
                raise UserError(sessions.READ_ONLY)
            connection.execute("begin isolation level read committed")
            connection.execute(NO_TIMEOUTS)
            taken = connection.execute(f"select pg_try_advisory_xact_lock({WRITER_LOCK})")
            if taken.fetchone() != (True,):
                raise UserError(
                    "Another load or build is running on this database. Retry when it has ended."
                )
            try:
                yield
            finally:
                # The server frees a closed connection's lock late enough to refuse the next load.
                with suppress(psycopg.Error):
                    connection.execute("rollback")


def has_table(connection: Connection, name: str) -> bool:
    """Whether `schema.name` is there. It needs no right on the schema."""
    schema, _, table = name.partition(".")
    query = """
        select from pg_class inner join pg_namespace on relnamespace = pg_namespace.oid
        where nspname = %s and relname = %s
    """
    return bool(connection.execute(query, [schema, table]).rowcount)


def has_writer(connection: Connection) -> bool:
    """Whether a load or build is running. Looking does not take the lock."""
    query = """
        select from pg_locks inner join pg_database on database = pg_database.oid
        where locktype = 'advisory' and (classid, objid, objsubid) = (0, %s, 1)
            and granted and datname = current_database()
    """
    return bool(connection.execute(query, [WRITER_LOCK]).rowcount)


@contextmanager
def reading(connection: Connection) -> Iterator[None]:
    """A read-only transaction in which every query sees the same moment."""
    with connection.transaction():
        connection.execute("set transaction isolation level repeatable read, read only")
        connection.execute("set local jit = off")
        yield


@contextmanager
def open_database(*, demo: bool = False) -> Iterator[Database]:
    """The database chosen by the environment. The demo's is always on the embedded server."""
    # libpq would put it above the options of a login.
    os.environ.pop("PGDATESTYLE", None)
    url = os.environ.get("MOEX_MARTS_URL")
    if url and not demo:
        try:
            conninfo_to_dict(url)
        except psycopg.ProgrammingError:
            # The driver's message would repeat the password.
            raise UserError(
                "MOEX_MARTS_URL is not a PostgreSQL URL: postgresql://user:password@host:port/db"
            ) from None
        database = Database(url, "external")
        try:
            yield database
        except psycopg.errors.ReadOnlySqlTransaction as error:
            with database.connect() as connection:
                if sessions.is_read_only(connection):
                    raise UserError(f"{error}\n{sessions.READ_ONLY}") from error
            raise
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
