"""`margin`."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

import click

from moex_marts.commands.options import demo_option
from moex_marts.errors import UserError
from moex_marts.margin import MarginDesk, Portfolio, open_desk, read_portfolio
from moex_marts.margin.numbers import number
from moex_marts.output.text_tables import as_text, format_table

Command = TypeVar("Command", bound=Callable[..., None])

DEAL = r"(?P<side>buy|sell):(?P<asset>.+):(?P<quantity>[^:@]+)"
FORMS = {
    "--trade": (DEAL, "buy:SBER:100"),
    "--order": (DEAL + r"(@(?P<price>.+))?", "sell:SBER:100 or sell:SBER:100@290.5"),
    "--shock": (r"((?P<asset>.+)=)?(?P<percent>[^=]+)%", "-10% or SBER=-10%"),
}


def common_options(command: Command) -> Command:
    for option in (
        demo_option,
        click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts."),
        click.option("--rules", type=click.Choice(["2014", "2019", "2025"]), help="margin_rules."),
    ):
        command = option(command)
    return command


def portfolio_options(command: Command) -> Command:
    for option in (
        click.option(
            "--shock",
            multiple=True,
            metavar="[ASSET=]N%",
            help="Move one price, or all securities.",
        ),
        click.option(
            "--order", multiple=True, metavar="SIDE:ASSET:UNITS[@PRICE]", help="Add an open order."
        ),
        click.option(
            "--trade", multiple=True, metavar="SIDE:ASSET:UNITS", help="Trade at today's price."
        ),
        click.option(
            "--date", "day", type=click.DateTime(["%Y-%m-%d"]), help="Default: the latest snapshot."
        ),
        click.option("--client", help="A stored client, in place of FILE."),
        click.argument(
            "file", required=False, type=click.Path(exists=True, dir_okay=False, path_type=Path)
        ),
    ):
        command = option(command)
    return common_options(command)


@click.group()
def margin() -> None:
    """The margin formulas for one portfolio, through the project's own SQL."""


@margin.command()
@click.option("--down", required=True, help="The clearing rate for a fall, as a fraction.")
@click.option("--up", required=True, help="The clearing rate for a rise, as a fraction.")
@click.option("--horizon", required=True, help="The trading days that the rates cover.")
@common_options
def rates(down: str, up: str, horizon: str, rules: str | None, as_json: bool, demo: bool) -> None:
    """The risk rates of each level, from a clearing house's."""
    with _desk(rules, demo) as desk:
        _print_rows(desk.rates(down, up, horizon), as_json)


@margin.command()
@click.option("--own-funds", required=True, help="Roubles.")
@click.option("--rate", required=True, help="D long, or D short with --short.")
@click.option("--min-rate", help="The minimum rate. Default: by the formula.")
@click.option("--short", is_flag=True, help="Sell short instead of buying.")
@common_options
def leverage(
    own_funds: str,
    rate: str,
    min_rate: str | None,
    short: bool,
    rules: str | None,
    as_json: bool,
    demo: bool,
) -> None:
    """How much own funds can borrow, and what is left of them at closing."""
    with _desk(rules, demo) as desk:
        _print_rows(
            [desk.leverage(own_funds, "short" if short else "long", rate, min_rate)], as_json
        )


@margin.command()
@click.option("--instrument", multiple=True, help="Show buying power for this too, held or not.")
@portfolio_options
def portfolio(instrument: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Margin, positions, buying power and close-outs of FILE or a stored client.

    What-ifs apply in this order: trades, orders, shocks.
    """
    with _portfolio(instrument, **options) as (desk, held):
        result = desk.evaluate(held)
    if unpriced := [row.asset_id for row in result.positions if row.price_rub is None]:
        click.echo(f"Warning: no price or market rate for {unpriced}.", err=True)
    if as_json:
        _print_json(asdict(result))
        return
    figures = {"as_of_date": result.as_of_date} if result.as_of_date else {}
    click.echo(
        format_table(["figure", "value"], [*figures.items(), *asdict(result.summary).items()])
    )
    for rows in (result.positions, result.buying_power, result.close_outs):
        if rows:
            click.echo()
            _print_rows(rows, as_json=False)


@margin.command()
@click.option("--asset", required=True, help="The asset whose price moves.")
@portfolio_options
def limits(asset: str, as_json: bool, **options: Any) -> None:
    """The prices of an asset at which FILE or a stored client enters demand and closing."""
    with _portfolio([asset], **options) as (desk, held):
        _print_rows(desk.price_limits(held, asset), as_json)


@contextmanager
def _desk(rules: str | None, demo: bool) -> Iterator[MarginDesk]:
    with open_desk(demo=demo, **({"margin_rules": rules} if rules else {})) as desk:
        yield desk


@contextmanager
def _portfolio(
    asked: Sequence[str],
    file: Path | None,
    client: str | None,
    day: datetime | None,
    trade: Sequence[str],
    order: Sequence[str],
    shock: Sequence[str],
    rules: str | None,
    demo: bool,
) -> Iterator[tuple[MarginDesk, Portfolio]]:
    if (file is None) == (client is None):
        raise UserError("Give either a portfolio file or --client.")
    if client is not None and rules:
        raise UserError("A stored client is judged by the rules of the last build: drop --rules.")
    if file and day:
        raise UserError("--date goes with --client.")
    trades, orders = _parse("--trade", trade), _parse("--order", order)
    shocks = _parse("--shock", shock)
    with _desk(rules, demo) as desk:
        if file:
            held = desk.described(read_portfolio(file))
        else:
            named = {*asked, *(m["asset"] for m in (*trades, *orders, *shocks) if m["asset"])}
            held = desk.stored(client or "", day.date() if day else None, sorted(named))
        for name in asked:
            held.price(held.asset_id(name))
        for m in trades:
            held = held.with_trade(m["side"], m["asset"], m["quantity"])
        for m in orders:
            held = held.with_order(m["side"], m["asset"], m["quantity"], m["price"])
        for m in shocks:
            held = held.with_shock(number("The shock", m["percent"], above=-100) / 100, m["asset"])
        yield desk, held


def _parse(option: str, values: Sequence[str]) -> list[re.Match[str]]:
    pattern, example = FORMS[option]
    matches = []
    for value in values:
        if not (match := re.fullmatch(pattern, value)):
            raise UserError(f"{option} is {value!r}, and must be like {example}.")
        matches.append(match)
    return matches


def _print_json(document: object) -> None:
    """Decimals go as strings: a JSON number would be read back as a float."""
    click.echo(json.dumps(document, default=as_text, ensure_ascii=False, indent=2))


def _print_rows(results: Sequence[Any], as_json: bool) -> None:
    rows = [asdict(result) for result in results]
    if as_json:
        _print_json(rows)
        return
    cells = [
        [Decimal(f"{v:.6f}") if "rate_" in k and v is not None else v for k, v in row.items()]
        for row in rows
    ]
    click.echo(format_table(list(rows[0]), cells))
