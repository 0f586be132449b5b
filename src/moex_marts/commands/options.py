"""Options that several commands share."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

import click

demo_option = click.option("--demo", is_flag=True, help="Use the demo's database.")


def build_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        click.option("--vars", "variables", metavar="JSON", help="Override `config` this once."),
        click.option("--select", "-s", multiple=True, help="A family or selector, with parents."),
        click.option("--no-tests", is_flag=True, help="Skip data tests. Inputs are still checked."),
        click.option("--full-refresh", is_flag=True, help="Rebuild every table from the inputs."),
    ):
        command = option(command)
    return command


class Day(click.DateTime):
    """A date, as YYYY-MM-DD or DD.MM.YYYY."""

    def __init__(self) -> None:
        super().__init__(["%Y-%m-%d", "%d.%m.%Y"])

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(value, param, ctx).date()


def pairs(words: Sequence[str]) -> list[tuple[str, str]]:
    """NAME=VALUE words as pairs. The value may have an equals sign of its own."""
    for word in words:
        if "=" not in word:
            raise click.UsageError(f"Expected NAME=VALUE, not {word!r}.")
    return [(name, value) for name, _, value in (word.partition("=") for word in words)]


def check_period(first: date | None, last: date | None) -> None:
    if first and last and first > last:
        raise click.UsageError(f"--from {first} is after --to {last}.")
