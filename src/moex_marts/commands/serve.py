"""`up` and `down`."""

import shlex

import click

from moex_marts import paths
from moex_marts.commands.options import demo_option
from moex_marts.database import open_database
from moex_marts.dbt_runner import libpq_environment
from moex_marts.server import EmbeddedServer


@click.command()
@click.option("--env", is_flag=True, help="Print only `export` lines, for psql and plain dbt.")
@demo_option
def up(env: bool, demo: bool) -> None:
    """Keep the embedded server running, and print how to connect."""
    with open_database(demo=demo) as database:
        if database.server:
            database.server.keep()
        variables = libpq_environment(database)
    if env:
        for name, value in variables.items():
            click.echo(f"export {name}={shlex.quote(value)}")
        return
    for name in ("PGHOST", "PGPORT", "PGDATABASE", "PGUSER"):
        click.echo(f"{name[2:].lower():<10}{variables[name]}")
    if database.server:
        click.echo(f"password  in {database.server.password_file()}")


@click.command()
def down() -> None:
    """Stop the embedded server."""
    was_running = EmbeddedServer(paths.home()).stop()
    click.echo("The server has stopped." if was_running else "The server is not running.")
