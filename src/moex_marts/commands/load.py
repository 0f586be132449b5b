"""`load` and `template`."""

import io
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from moex_marts.commands.options import demo_option
from moex_marts.database import open_database
from moex_marts.input_contract import input_table
from moex_marts.loading import LoadOptions, load_paths
from moex_marts.loading.progress import shown_progress
from moex_marts.output.text_tables import format_table


def _known_encoding(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    try:
        io.TextIOWrapper(io.BytesIO(), name)
    except LookupError:
        raise click.BadParameter(f"there is no encoding {name!r}") from None
    return name


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--table", help="The input table, for files that are not named after theirs.")
@click.option("--dry-run", is_flag=True, help="Check and count, but store nothing.")
@click.option(
    "--replace",
    is_flag=True,
    help="Each account's snapshot of a day replaces the stored one, in the tables of this load.",
)
@click.option(
    "--decimal",
    type=click.Choice(["comma", "point"]),
    help="The decimal mark of files in which 1,234 is ambiguous.",
)
@click.option(
    "--date-order",
    type=click.Choice(["dmy", "mdy", "ymd"]),
    help="The order of day, month and year in files in which 03/04/24 is ambiguous.",
)
@click.option(
    "--encoding",
    callback=_known_encoding,
    help="The code page of files that are not in Unicode.  [default: cp1251]",
)
@click.option(
    "--date",
    "day",
    type=click.DateTime(["%Y-%m-%d", "%d.%m.%Y"]),
    metavar="DATE",
    help="The trading day of QUIK files that have none.",
)
@click.option("--instrument", help="The instrument or currency of files that do not name theirs.")
@click.option(
    "--horizon-days",
    type=click.IntRange(1, 365),
    help="The trading days that the exchange's risk rates cover.",
)
@click.option(
    "--candle-time",
    type=click.Choice(["start", "end"]),
    help="Which end of its minute a Finam bar is stamped with.  [default: start]",
)
@demo_option
def load(paths: tuple[Path, ...], day: datetime | None, demo: bool, **chosen: Any) -> None:
    """Load files or folders into the input tables, all or nothing.

    A file named trades.csv or trades_anything.csv goes to `trades`. Files of the exchange, the
    Bank of Russia, Finam and QUIK are recognised by their content.
    """
    options = LoadOptions(day=day.date() if day else None, **chosen)
    with open_database(demo=demo) as database, shown_progress() as progress:
        report = load_paths(database, paths, options, progress)
    click.echo(report.as_table())
    for note in report.all_notes():
        click.echo(f"Note: {note}")
    if options.dry_run:
        click.echo("Dry run: nothing was stored.")


@click.command()
@click.argument("table")
@click.option("--describe", is_flag=True, help="List the columns, with their types and meanings.")
def template(table: str, describe: bool) -> None:
    """Print the header of an input table, to fill in."""
    found = input_table(table)
    if not describe:
        click.echo(",".join(found.columns))
        return
    rows = [
        (
            column.name,
            "key" if column.name in found.key else "optional" if column.is_optional else "required",
            " | ".join(column.values) or column.data_type,
            column.description,
        )
        for column in found.columns.values()
    ]
    click.echo(format_table(["column", "role", "accepts", "meaning"], rows))
