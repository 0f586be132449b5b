"""The `moex-marts` command."""

import sys
from importlib import import_module

import click
import psycopg

from moex_marts.errors import UserError

# Command name to its module under `commands`, imported on use to keep short commands quick.
COMMANDS = {
    "analyse": "analyse",
    "build": "build",
    "dbt": "build",
    "demo": "demo",
    "down": "serve",
    "export": "export",
    "load": "load",
    "margin": "margin",
    "report": "report",
    "spark": "spark",
    "sql": "query",
    "template": "load",
    "up": "serve",
}


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = import_module(f"moex_marts.commands.{COMMANDS[cmd_name]}")
        command: click.Command = getattr(module, cmd_name.replace("-", "_"))
        return command


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="moex-marts")
def cli() -> None:
    """Net volume, the People's Portfolio, FIFO PnL and margin, as dbt marts.

    MOEX_MARTS_HOME is the folder for the embedded database, logs and dbt's output.
    MOEX_MARTS_URL selects your own PostgreSQL server instead.
    """


def main() -> None:
    try:
        cli(prog_name="moex-marts")
    except (UserError, psycopg.Error, OSError) as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(1)
