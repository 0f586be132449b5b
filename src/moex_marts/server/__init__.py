"""The embedded PostgreSQL server."""

from moex_marts.server.lifecycle import EmbeddedServer

__all__ = ["EmbeddedServer"]
