"""One load: every file, in one transaction."""

import csv
from collections.abc import Iterable
from pathlib import Path

from psycopg import sql

from moex_marts.database import Connection, Database
from moex_marts.errors import UserError
from moex_marts.loading.contract import Table, input_table, input_tables
from moex_marts.loading.schema import column_list, create_input_tables


def load_paths(database: Database, paths: Iterable[Path | str], table: str | None = None) -> None:
    """Load files and folders, all or nothing. Takes the writer's lock itself."""
    files = [f for p in map(Path, paths) for f in (sorted(p.glob("*.csv")) if p.is_dir() else [p])]
    with database.as_only_writer(), database.connect() as connection:
        with connection.transaction():
            create_input_tables(connection)
            loaded = {_load(connection, file, _table_for(file, table)) for file in files}
        for each in loaded:
            connection.execute(sql.SQL("vacuum (analyze) {}").format(each.identifier))


def _table_for(file: Path, chosen: str | None) -> Table:
    names = [name for name in input_tables() if f"{file.stem}_".startswith(f"{name}_")]
    if not chosen and not names:
        raise UserError(f"{file}: name its table with --table.")
    return input_table(chosen or max(names, key=len))


def _load(connection: Connection, file: Path, table: Table) -> Table:
    with file.open("rb") as stream:
        header = next(csv.reader([stream.readline().decode()]))
        names = {"t": table.identifier, "c": column_list(header), "k": column_list(table.key)}
        connection.execute(
            sql.SQL("create temp table stage as select {c} from {t} limit 0").format(**names)
        )
        with connection.cursor().copy("copy stage from stdin (format csv)") as copy:
            while block := stream.read(1 << 20):
                copy.write(block)
    new = sql.SQL(", ").join(sql.Identifier("excluded", name) for name in header)
    connection.execute(
        sql.SQL(
            "insert into {t} ({c}) select {c} from stage"
            " on conflict ({k}) do update set ({c}) = row({new}); drop table stage"
        ).format(new=new, **names)
    )
    return table
