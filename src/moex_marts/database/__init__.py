"""The database that a command works on: its connections, roles and upgrades."""

from moex_marts.database.connections import (
    DEMO_DATABASE,
    NO_TIMEOUTS,
    WRITER_LOCK,
    Connection,
    Database,
    has_table,
    has_writer,
    open_database,
    reading,
)

__all__ = [
    "Connection",
    "DEMO_DATABASE",
    "Database",
    "NO_TIMEOUTS",
    "WRITER_LOCK",
    "has_table",
    "has_writer",
    "open_database",
    "reading",
]
