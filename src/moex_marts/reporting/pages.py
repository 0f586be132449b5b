"""Decides which pages a report has: one for each board, product and review."""

import hashlib
import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from psycopg import errors

from moex_marts.database import Connection
from moex_marts.errors import UserError
from moex_marts.reporting.language import Language, language

DEFAULT_REVIEWS = 10
# For a review that is not asked for by name. A member's can have millions of lots.
DEFAULT_LOTS = 1000


@dataclass(frozen=True)
class Board:
    title: str
    inputs: str
    # Gives a row for each page, and none if there is nothing to show. It names the newest column
    # that the board reads, so that marts which have not been rebuilt yet are noticed here.
    subjects: str
    # The board's variable that takes the subject, if it can have several.
    variable: str | None = None
    is_private: bool = False


IN_PERIOD = (
    "trade_date between coalesce(%(first)s, date '-infinity') and coalesce(%(last)s, trade_date)"
)
BOARDS = {
    "net_volume": Board(
        "Net volume",
        "clients, instruments, trades, orders or order_counts, and prices",
        f"select distinct product from moex_marts.net_volume_calendar where {IN_PERIOD} order by 1",
        "product",
    ),
    "peoples_portfolio": Board(
        "People's Portfolio",
        "clients (resident individuals), trades (in equities), instruments, prices, "
        "and fx_rates for foreign currencies",
        f"select '' from moex_marts.peoples_portfolio_totals where {IN_PERIOD} limit 1",
    ),
    "review": Board(
        "Review",
        "reviews, clients, instruments, trades, and prices",
        "select review_id, max(valued_at) from moex_private.pnl_reviews "
        "group by review_id order by max(report_date) desc, review_id",
        "review",
        is_private=True,
    ),
    "risk_desk": Board(
        "Risk desk",
        "balances, clients, instruments, prices, and broker_rates or clearing_rates",
        "select '', doubts, exists (select from moex_private.margin_breaches) "
        "from moex_private.margin_portfolios "
        "where as_of_date <= coalesce(%(last)s, as_of_date) limit 1",
        is_private=True,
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
    language: Language = language("en")

    @property
    def chosen(self) -> set[str]:
        """The boards that are asked for. None stands for all."""
        return {*self.boards, *(name for name, ids in self.subjects.items() if ids)}

    @property
    def period(self) -> dict[str, date | None]:
        return {"first": self.first_day, "last": self.last_day}


@dataclass(frozen=True)
class Page:
    file_name: str
    title: str
    board: str
    variables: dict[str, Any]
    subject: str = ""


def plan_pages(connection: Connection, selection: Selection) -> tuple[list[Page], list[str]]:
    """The pages, and notes on what is left out."""
    _ = selection.language.words
    chosen = selection.chosen
    pages, notes = [], []
    for name, board in BOARDS.items():
        if chosen and name not in chosen:
            continue
        title, period = _(board.title), selection.period
        reason = _("Its marts have no rows.")
        if any(period.values()):
            reason = _("Its marts have no rows for these dates.")
        try:
            subjects = [row[0] for row in connection.execute(board.subjects, period)]
        except errors.UndefinedTable:
            subjects, reason = [], _("Its marts are not built, or its family is switched off.")
        except errors.UndefinedColumn:
            subjects, reason = [], _("An earlier release built its marts. Run moex-marts build.")
        except errors.InsufficientPrivilege:
            if chosen:
                raise
            notes.append(_("%s is left out: this user may not read its marts.", title))
            continue

        if asked := selection.subjects.get(name):
            if not subjects:
                raise UserError(f"{title}: {reason}")
            _check_known(board, asked, subjects)
            subjects = list(dict.fromkeys(asked))
        elif name == "review" and len(subjects) > DEFAULT_REVIEWS:
            notes.append(
                _(
                    "Only the latest %s of %s reviews have a page. Ask for another with --review.",
                    DEFAULT_REVIEWS,
                    len(subjects),
                )
            )
            subjects = subjects[:DEFAULT_REVIEWS]

        pages += [_page(name, subject, selection) for subject in subjects]
        if not subjects:
            variables = {"board": title, "reason": reason, "inputs": _(board.inputs)}
            pages.append(Page(f"{name}.html", _("%s (empty)", title), "empty", variables))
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
    title = selection.language.words(board.title)
    days = {"first_day": selection.first_day, "last_day": selection.last_day}
    variables: dict[str, Any] = {key: str(day) for key, day in days.items() if day}
    if name == "review":
        is_named = bool(selection.subjects.get(name))
        variables = {"most_lots": selection.most_lots or (None if is_named else DEFAULT_LOTS)}
    if not board.variable:
        return Page(f"{name}.html", title, name, variables)
    variables[board.variable] = subject
    return Page(
        f"{name}-{file_stem(subject)}.html", f"{title}: {subject}", name, variables, subject
    )
