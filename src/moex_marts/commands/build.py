"""`build` and `dbt`."""

import sys
from contextlib import nullcontext

import click

from moex_marts.commands.options import build_options, demo_option
from moex_marts.database import open_database
from moex_marts.dbt_runner import build_arguments, run_dbt

WRITING_COMMANDS = {"build", "clone", "retry", "run", "run-operation", "seed", "snapshot"}


@click.command()
@build_options
@demo_option
def build(
    full_refresh: bool, no_tests: bool, select: tuple[str, ...], variables: str | None, demo: bool
) -> None:
    """Bring the marts up to date with the inputs."""
    arguments = build_arguments(
        full_refresh=full_refresh, tests=not no_tests, select=select, variables=variables
    )
    with open_database(demo=demo) as database, database.as_only_writer():
        sys.exit(run_dbt(database, arguments))


@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": []})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
@demo_option
def dbt(arguments: tuple[str, ...], demo: bool) -> None:
    """Run plain dbt against the same database."""
    with (
        open_database(demo=demo) as database,
        database.as_only_writer() if WRITING_COMMANDS & set(arguments) else nullcontext(),
    ):
        sys.exit(run_dbt(database, arguments))
