"""`config`, `config set` and `config unset`."""

import click

from moex_marts.commands.options import demo_option
from moex_marts.database import open_database
from moex_marts.dbt_project.runner import dbt_aside
from moex_marts.dbt_project.variables import (
    as_argument,
    as_words,
    defaults,
    forget_variable,
    is_known,
    known_names,
    parse_value,
    store_variable,
    stored_variables,
    variables_for,
)
from moex_marts.errors import UserError, no_such, suggestion
from moex_marts.output.text_tables import format_table


@click.group(invoke_without_command=True)
@click.option("--json", "as_json", is_flag=True, help="Print the stored ones, for dbt's --vars.")
@demo_option
@click.pass_context
def config(context: click.Context, as_json: bool, demo: bool) -> None:
    """Show or change the dbt variables that every command uses.

    It lists those that are stored, and those with a default in dbt_project.yml.
    """
    context.obj = demo
    if context.invoked_subcommand:
        return
    with open_database(demo=demo) as database:
        stored = variables_for(database)
    if as_json:
        click.echo(as_argument(stored))
        return
    rows = [
        (name, as_words(value), _source(name) if name in stored else "default")
        for name, value in sorted((defaults() | stored).items())
    ]
    click.echo(format_table(["variable", "value", "source"], rows))


@config.command("set")
@click.argument("name")
@click.argument("value")
@demo_option
@click.pass_obj
def set_variable(in_demo: bool, name: str, value: str, demo: bool) -> None:
    """Store a variable. A list is written as '[anonymous, odd_lot]'."""
    _require_known(name)
    parsed = parse_value(value)
    with open_database(demo=demo or in_demo) as database:
        # The project checks its own variables, so there is no second list of the allowed values.
        wanted = variables_for(database) | {name: parsed}
        with dbt_aside(database, ["run-operation", "check_variables"], wanted) as (failure, _):
            if failure:
                raise UserError(f"{name} is not changed, because dbt refuses it:\n{failure}")
        with database.connect() as connection:
            store_variable(connection, name, parsed)
    click.echo(f"{name} is now {as_words(parsed)}. Run `moex-marts build` to apply it.")


@config.command()
@click.argument("name")
@demo_option
@click.pass_obj
def unset(in_demo: bool, name: str, demo: bool) -> None:
    """Put a variable back to its default."""
    with open_database(demo=demo or in_demo) as database, database.connect() as connection:
        if name not in stored_variables(connection):
            _require_known(name)
            click.echo(f"{name} was not set.")
            return
        forget_variable(connection, name)
    click.echo(f"{name} is back to its default. Run `moex-marts build` to apply it.")


def _require_known(name: str) -> None:
    if is_known(name):
        return
    if name.startswith(("moex_", "analysis_")):
        # There are several of these for each input and analysis: too many to list.
        raise UserError(f"There is no variable {name!r}.{suggestion(name, known_names())}")
    raise no_such("variable", name, defaults())


def _source(name: str) -> str:
    if name in defaults():
        return f"stored; the default is {as_words(defaults()[name])}"
    return "stored" if is_known(name) else "stored, but this release does not use it"
