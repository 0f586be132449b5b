"""Creates the input tables, and brings those of an earlier release up to the contract."""

from collections.abc import Iterable

from psycopg import sql

from moex_marts.database import Connection
from moex_marts.input_contract import SCHEMA, Table, input_tables

LOADED_AT = "_loaded_at"
LOG = sql.Identifier(SCHEMA, "load_log")

# Builds find changed dates by _loaded_at, so it moves when a value does, whoever changes it.
STAMP_FUNCTION = f"""
    create function {SCHEMA}.stamp_changed_row() returns trigger language plpgsql as $$
    begin
        if new is distinct from old then
            new.{LOADED_AT} := clock_timestamp();
        end if;
        return new;
    end $$
"""
LOG_TABLE = f"""
    create table {SCHEMA}.load_log (
        loaded_at timestamptz not null default now(),
        loaded_by text not null default current_user,
        file text not null,
        sha256 text not null,
        format text not null,
        input_table text not null,
        rows_read bigint not null,
        rows_added bigint not null,
        rows_changed bigint not null,
        rows_skipped bigint not null
    )
"""


def create_input_tables(connection: Connection) -> None:
    """Create what is missing in the input schema. What is there already is not even locked."""
    with connection.transaction():
        if connection.execute("select to_regnamespace(%s)", [SCHEMA]).fetchone() == (None,):
            connection.execute(f"create schema {SCHEMA}")
        function = f"{SCHEMA}.stamp_changed_row"
        if connection.execute("select to_regproc(%s)", [function]).fetchone() == (None,):
            connection.execute(STAMP_FUNCTION)
        stored = _stored_columns(connection)
        if "load_log" not in stored:
            connection.execute(LOG_TABLE)
        for table in input_tables().values():
            if table.name not in stored:
                _create(connection, table)
            elif columns := stored[table.name]:
                _upgrade(connection, table, columns)


def column_list(names: Iterable[str]) -> sql.Composed:
    return sql.SQL(", ").join(map(sql.Identifier, names))


def _stored_columns(connection: Connection) -> dict[str, dict[str, bool] | None]:
    """Whether each column of each table is required. None for a view: it is not ours to alter."""
    rows = connection.execute(
        """
        select relname, relkind in ('r', 'p'), json_object_agg(attname, attnotnull)
        from pg_class join pg_attribute on attrelid = pg_class.oid
        where relnamespace = %s::regnamespace and attnum > 0 and not attisdropped
        group by 1, 2
        """,
        [SCHEMA],
    )
    return {name: columns if is_table else None for name, is_table, columns in rows}


def _create(connection: Connection, table: Table) -> None:
    columns = sql.SQL(", ").join(
        sql.SQL("{} {}{}").format(
            sql.Identifier(column.name),
            sql.SQL(column.data_type),
            sql.SQL("" if column.is_optional else " not null"),
        )
        for column in table.columns.values()
    )
    connection.execute(
        sql.SQL("create table {} ({}, primary key ({}))").format(
            table.identifier, columns, column_list(table.key)
        )
    )
    _track_changes(connection, table)


def _upgrade(connection: Connection, table: Table, stored: dict[str, bool]) -> None:
    for column in table.columns.values():
        if column.is_optional and stored.get(column.name):
            connection.execute(
                sql.SQL("alter table {} alter {} drop not null").format(
                    table.identifier, sql.Identifier(column.name)
                )
            )
        elif column.name not in stored:
            connection.execute(
                sql.SQL("alter table {} add {} {}").format(
                    table.identifier, sql.Identifier(column.name), sql.SQL(column.data_type)
                )
            )
    if LOADED_AT not in stored:
        _track_changes(connection, table)


def _track_changes(connection: Connection, table: Table) -> None:
    connection.execute(
        sql.SQL(
            f"""
            alter table {{0}} add {LOADED_AT} timestamptz not null default now();
            create or replace trigger stamp_changed_row before update on {{0}}
            for each row execute function {SCHEMA}.stamp_changed_row()
            """
        ).format(table.identifier)
    )
    if table.date_column:
        # With is_cancelled in it, a build counts each date's trades from the index alone.
        flags = ["is_cancelled"] if "is_cancelled" in table.columns else []
        connection.execute(
            sql.SQL("create index {} on {} ({})").format(
                sql.Identifier(f"{table.name}_changes"),
                table.identifier,
                column_list([table.date_column, LOADED_AT, *flags]),
            )
        )
