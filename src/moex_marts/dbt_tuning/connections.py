"""dbt logs in again for each model, and each new backend must learn the catalog again."""

from contextlib import suppress
from typing import Any

from dbt.adapters.postgres.connections import PostgresConnectionManager


def keep_connections() -> None:
    """No model leaves anything in its session, so a thread's next model can take it over."""
    close: Any = PostgresConnectionManager.release

    def release(manager: Any) -> None:
        connection = manager.get_if_exists()
        if connection and connection.state == "open":
            # A broken connection is closed as usual, and the next model opens its own.
            with suppress(Exception):
                connection.handle.rollback()
                connection.transaction_open = False
                return
        close(manager)

    PostgresConnectionManager.release = release  # type: ignore[method-assign, assignment]
