"""Decides which pages a report has: one for each board, product, review and account."""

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
EVERY_BOARDS_INPUTS = ("trades", "prices", "fx_rates")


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
    # Those of its inputs that can come daily. The board says when one of them is behind.
    daily_inputs: tuple[str, ...] = EVERY_BOARDS_INPUTS


IN_PERIOD = (
    "trade_date between coalesce(%(first)s, date '-infinity') and coalesce(%(last)s, trade_date)"
)
# The days of positions_daily, found without reading it. The calendar may lack a day with no prices.
RESULT_DAYS = """
    select min(trade_date) as first_day, greatest(max(trade_date), (
        select max(trade_date) from moex_marts.trading_calendar
        where has_prices and trade_date <= coalesce(%(last)s, date 'infinity')
    )) as last_day
    from moex_private.pnl_daily
    where trade_date <= coalesce(%(last)s, date 'infinity')"""
BOARDS = {
    "net_volume": Board(
        "Net volume",
        "clients, instruments, trades, orders or order_counts, and prices",
        f"select distinct product from moex_marts.net_volume_calendar where {IN_PERIOD} order by 1",
        "product",
        daily_inputs=(*EVERY_BOARDS_INPUTS, "orders", "order_counts"),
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
        daily_inputs=(*EVERY_BOARDS_INPUTS, "candles"),
    ),
    "risk_desk": Board(
        "Risk desk",
        "balances, clients, instruments, prices, and broker_rates or clearing_rates",
        "select '', doubts, exists (select from moex_private.margin_breaches) "
        "from moex_private.margin_portfolios "
        "where as_of_date <= coalesce(%(last)s, as_of_date) limit 1",
        is_private=True,
        daily_inputs=(
            *EVERY_BOARDS_INPUTS,
            *("balances", "obligations", "open_orders"),
            *("clearing_rates", "broker_rates", "correlations"),
        ),
    ),
    # The whole book's page has no subject. An account has a page only when it is asked for.
    "results": Board(
        "Results",
        "clients, instruments, trades, prices, and fx_rates for foreign currencies",
        f"""
        select subject
        from ({RESULT_DAYS}) as days, (
            select '' union all
            select client_id from moex_private.account_directory where client_id = any(%(asked)s)
        ) as pages (subject)
        where first_day is not null and last_day >= coalesce(%(first)s, first_day)
            and 'moex_private.positions_daily'::regclass is not null""",
        "account",
        is_private=True,
        daily_inputs=(*EVERY_BOARDS_INPUTS, "income", "transfers"),
    ),
}


@dataclass(frozen=True)
class Selection:
    boards: tuple[str, ...] = ()
    # The products, reviews or accounts that are asked for by name, under the name of their board.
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
        asked = selection.subjects.get(name, ())
        try:
            found = connection.execute(board.subjects, {**period, "asked": list(asked)})
            subjects = [row[0] for row in found]
        except errors.UndefinedTable:
            subjects, reason = [], _("Its marts are not built, or its family is switched off.")
        except errors.UndefinedColumn:
            subjects, reason = [], _("An earlier release built its marts. Run moex-marts build.")
        except errors.InsufficientPrivilege:
            if chosen:
                raise
            notes.append(_("%s is left out: this user may not read its marts.", title))
            continue

        if asked:
            if not subjects:
                raise UserError(f"{title}: {reason}")
            _check_known(board, asked, subjects)
            whole = [""] if "" in subjects and name in selection.boards else []
            subjects = list(dict.fromkeys([*whole, *asked]))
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
        others = [subject for subject in known if subject and subject not in asked]
        some = ", ".join(map(repr, others[:20])) + (", ..." if len(others) > 20 else "")
        raise UserError(
            f"The marts have no rows for the {board.variable} {unknown[0]!r}. "
            + (f"They have: {some}. " if some else "")
            + "See moex_private.data_quality_issues."
        )


def _page(name: str, subject: str, selection: Selection) -> Page:
    board = BOARDS[name]
    title = selection.language.words(board.title)
    days = {"first_day": selection.first_day, "last_day": selection.last_day}
    variables: dict[str, Any] = {key: str(day) for key, day in days.items() if day}
    if name == "review":
        is_named = bool(selection.subjects.get(name))
        variables = {"most_lots": selection.most_lots or (None if is_named else DEFAULT_LOTS)}
    if not (board.variable and subject):
        return Page(f"{name}.html", title, name, variables)
    variables[board.variable] = subject
    return Page(
        f"{name}-{file_stem(subject)}.html", f"{title}: {subject}", name, variables, subject
    )
