"""The two read-only roles. dbt grants their rights; the embedded server lets them log in."""

from typing import NamedTuple

import yaml
from psycopg import sql

from moex_marts import paths
from moex_marts.database import WRITER_LOCK, Database
from moex_marts.server import EmbeddedServer


class Readers(NamedTuple):
    public: str
    private: str


def default_readers() -> Readers:
    project = yaml.safe_load((paths.project_dir() / "dbt_project.yml").read_text(encoding="utf-8"))
    variables = project["vars"]["moex_marts"]
    return Readers(variables["moex_public_role"], variables["moex_private_role"])


def allow_logins(server: EmbeddedServer) -> None:
    with Database(server.url("postgres"), "postgres").connect() as connection:
        connection.execute("select pg_advisory_lock(%s)", [WRITER_LOCK])
        for role in default_readers():
            name = sql.Identifier(role)
            if not connection.execute("select from pg_roles where rolname = %s", [role]).rowcount:
                connection.execute(sql.SQL("create role {}").format(name))
            password = server.password_file(role).read_text().strip()
            # Hashed here, so that the password cannot reach the server's log.
            secret = connection.pgconn.encrypt_password(password.encode(), role.encode()).decode()
            connection.execute(sql.SQL("alter role {} login password {}").format(name, secret))
            connection.execute(
                sql.SQL("alter role {} set default_transaction_read_only = on").format(name)
            )
