"""Decides which pages a report has: one for each board, product and review."""

import hashlib
import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from psycopg import errors

from moex_marts.database import Connection
from moex_marts.errors import UserError

DEFAULT_REVIEWS = 10
NOT_BUILT = "Its marts are not built, or its family is switched off."


@dataclass(frozen=True)
class Board:
    title: str
    inputs: str
    # Gives a row for each page, and none if there is nothing to show.
    subjects: str
    # The board's variable that takes the subject, if it can have several.
    variable: str | None = None


IN_PERIOD = (
    "trade_date between coalesce(%(first)s, date '-infinity') and coalesce(%(last)s, trade_date)"
)
BOARDS = {
    "net_volume": Board(
        "Net volume",
        "`clients`, `instruments`, `trades`, `orders` or `order_counts`, and `prices`",
        f"select distinct product from moex_marts.net_volume_calendar where {IN_PERIOD} order by 1",
        "product",
    ),
    "peoples_portfolio": Board(
        "People's Portfolio",
        "`clients` who are resident individuals, their `trades` in equities, `instruments`, "
        "`prices`, and `fx_rates` for foreign currencies",
        f"select '' from moex_marts.peoples_portfolio_totals where {IN_PERIOD} limit 1",
    ),
    "review": Board(
        "Review",
        "`reviews`, `clients`, `instruments`, the agent's `trades`, and `prices`",
        "select review_id from moex_private.pnl_reviews "
        "group by review_id order by max(report_date) desc, review_id",
        "review",
    ),
    "risk_desk": Board(
        "Risk desk",
        "`balances`, `clients`, `instruments`, `prices`, and `broker_rates` or `clearing_rates`",
        "select '' from moex_private.margin_portfolios "
        "where as_of_date <= coalesce(%(last)s, as_of_date) limit 1",
    ),
}


@dataclass(frozen=True)
class Selection:
    boards: tuple[str, ...] = ()
    # The products or reviews that are asked for by name, under the name of their board.
    subjects: dict[str, tuple[str, ...]] = field(default_factory=dict)
    first_day: date | None = None
    last_day: date | None = None
    most_lots: int | None = None


@dataclass(frozen=True)
class Page:
    file_name: str
    title: str
    board: str
    variables: dict[str, Any]


def plan_pages(connection: Connection, selection: Selection) -> tuple[list[Page], list[str]]:
    """The pages, and notes on what is left out."""
    chosen = {*selection.boards, *(name for name, ids in selection.subjects.items() if ids)}
    pages, notes = [], []
    for name, board in BOARDS.items():
        if chosen and name not in chosen:
            continue
        period = {"first": selection.first_day, "last": selection.last_day}
        reason = "Its marts have no rows" + (" for these dates." if any(period.values()) else ".")
        try:
            subjects = [row[0] for row in connection.execute(board.subjects, period)]
        except errors.UndefinedTable:
            subjects, reason = [], NOT_BUILT
        except errors.InsufficientPrivilege:
            if chosen:
                raise
            notes.append(f"{board.title} is left out: this user may not read its marts.")
            continue

        if asked := selection.subjects.get(name):
            _check_known(board, asked, subjects)
            subjects = list(dict.fromkeys(asked))
        elif name == "review" and len(subjects) > DEFAULT_REVIEWS:
            notes.append(
                f"Only the latest {DEFAULT_REVIEWS} of {len(subjects)} reviews have a page. "
                "Ask for another with --review."
            )
            subjects = subjects[:DEFAULT_REVIEWS]

        pages += [_page(name, subject, selection) for subject in subjects]
        if not subjects:
            variables = {"board": board.title, "reason": reason, "inputs": board.inputs}
            pages.append(Page(f"{name}.html", f"{board.title} (empty)", "empty", variables))
    return pages, notes


def file_stem(text: str) -> str:
    """An id as part of a file's name. No two ids share one, even where names ignore case."""
    if re.fullmatch(r"[A-Z0-9][A-Z0-9-]{0,59}", text):
        return text
    readable = re.sub(r"[\W_]+", "-", text)[:40].strip("-")
    return f"{readable}_{hashlib.sha256(text.encode()).hexdigest()[:10]}"


def _check_known(board: Board, asked: tuple[str, ...], known: list[str]) -> None:
    if unknown := [subject for subject in asked if subject not in known]:
        some = ", ".join(map(repr, known[:20])) + (", ..." if len(known) > 20 else "")
        raise UserError(
            f"The marts have no rows for the {board.variable} {unknown[0]!r}. "
            f"They have: {some or 'none'}. See moex_private.data_quality_issues."
        )


def _page(name: str, subject: str, selection: Selection) -> Page:
    board = BOARDS[name]
    given = {
        "first_day": selection.first_day,
        "last_day": selection.last_day,
        "most_lots": selection.most_lots if name == "review" else None,
    }
    variables = {key: str(value) for key, value in given.items() if value}
    if not board.variable:
        return Page(f"{name}.html", board.title, name, variables)
    return Page(
        f"{name}-{file_stem(subject)}.html",
        f"{board.title}: {subject}",
        name,
        variables | {board.variable: subject},
    )
