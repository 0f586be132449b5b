"""`fetch`."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import click
import requests

from moex_marts import paths
from moex_marts.commands.load import print_report
from moex_marts.commands.options import Day
from moex_marts.database import open_database
from moex_marts.fetching.folder import Folder
from moex_marts.fetching.periods import RATES, first_day
from moex_marts.fetching.services import MARKETS, Services
from moex_marts.fetching.web import Web
from moex_marts.loading import load_paths
from moex_marts.loading.progress import shown_progress
from moex_marts.loading.values.dates import moscow_now


@click.command()
@click.option(
    "--from",
    "first",
    type=Day(),
    metavar="DATE",
    help="The first day.  [default: each market's last stored day]",
)
@click.option("--till", type=Day(), metavar="DATE", help="The last day.  [default: today]")
@click.option(
    "--market",
    "markets",
    multiple=True,
    type=click.Choice(list(MARKETS)),
    help="A market to fetch; repeat it for several.  [default: all]",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder that keeps the replies.  [default: `fetched` in MOEX_MARTS_HOME]",
)
@click.option("--no-load", is_flag=True, help="Only download. `load` takes the folder later.")
@click.option("--refresh", is_flag=True, help="Download again the days that the folder has.")
def fetch(
    first: date | None,
    till: date | None,
    markets: tuple[str, ...],
    out: Path | None,
    no_load: bool,
    refresh: bool,
) -> None:
    """Download and load instruments, daily prices, splits, renames and official rates.

    They come from the Moscow Exchange and the Bank of Russia, or from the mirrors in
    MOEX_MARTS_ISS_URL and MOEX_MARTS_CBR_URL. Everything is stored, or nothing.
    """
    till = min(till or date.max, moscow_now().date())
    if first and first > till:
        raise click.UsageError(f"--from {first} is after the last day to fetch, {till}.")
    folder = Folder(out or paths.home() / "fetched")
    subjects = [*(markets or MARKETS), RATES]
    if first:
        first_days = dict.fromkeys(subjects, first)
    else:
        first_days = _going_on(subjects, till, folder if no_load else None)
    for subject, day in first_days.items():
        period = f"{day} to {till}" if day <= till else f"already there up to {day}"
        click.echo(f"{subject}: {period}", err=True)
    with requests.Session() as session, shown_progress() as progress:
        found = folder.download(Services(Web(session)), first_days, till, progress, refresh=refresh)
    if no_load:
        click.echo(f"The replies are in {folder.path}. `moex-marts load` takes that folder.")
        return
    with open_database() as database, shown_progress() as progress:
        report = load_paths(database, found, progress=progress)
    print_report(report)


def _going_on(subjects: Sequence[str], till: date, folder: Folder | None) -> dict[str, date]:
    """A machine that only downloads goes on from what its folder has."""
    days = {s: day for s in subjects if folder and (day := folder.last_day(s))}
    if unknown := [subject for subject in subjects if subject not in days]:
        with open_database() as database, database.connect() as connection:
            days |= {subject: first_day(connection, subject, till) for subject in unknown}
    # A price in another currency needs its day's rate.
    return {subject: days[subject] for subject in subjects} | {RATES: min(days.values())}
