"""`load` and `template`."""

from pathlib import Path

import click

from moex_marts.commands.options import demo_option
from moex_marts.database import open_database
from moex_marts.loading import load_paths


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--table", help="The input table, for files that are not named after theirs.")
@demo_option
def load(paths: tuple[Path, ...], table: str | None, demo: bool) -> None:
    """Load files or folders into the input tables, all or nothing."""
    with open_database(demo=demo) as database:
        load_paths(database, paths, table=table)
