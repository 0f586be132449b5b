"""Brings what an earlier release stored up to this one, with no step by the user."""

from moex_marts.database import Connection, has_table


def upgrade_stored_data(connection: Connection) -> None:
    if has_table(connection, "moex_raw.load_log"):
        # Imported late, because the loader takes a tenth of a second.
        from moex_marts.loading import upgrade_input_tables

        upgrade_input_tables(connection)


def start_history(connection: Connection) -> None:
    """For commands that only look: they upgrade a database with no history, and touch no other."""
    if not has_table(connection, "moex_raw.change_log"):
        upgrade_stored_data(connection)
