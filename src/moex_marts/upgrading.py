"""Brings what an earlier release stored up to this one, with no step by the user."""

from moex_marts.database import Connection, has_table


def upgrade_stored_data(connection: Connection) -> None:
    if has_table(connection, "moex_raw.load_log"):
        # Imported late: a database with no loaded inputs does not pay for the loader.
        from moex_marts.loading import upgrade_input_tables

        upgrade_input_tables(connection)
