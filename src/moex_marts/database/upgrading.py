"""Brings what an earlier release stored up to this one, with no step by the user."""

from moex_marts.database import Connection, has_table


def upgrade_stored_data(connection: Connection) -> None:
    if has_table(connection, "moex_raw.load_log"):
        # Imported late, because the loader takes a tenth of a second.
        from moex_marts.loading import upgrade_input_tables

        upgrade_input_tables(connection)


def start_history(connection: Connection) -> None:
    """For any command: upgrades a database that would miss an edit, and touches no other."""
    if has_table(connection, "moex_raw.load_log"):
        from moex_marts.loading.schema import misses_edits

        if misses_edits(connection):
            upgrade_stored_data(connection)
