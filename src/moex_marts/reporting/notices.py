"""What a page says at its top when its figures may be out of date."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path

from psycopg import errors, sql

from moex_marts.database import Connection
from moex_marts.reporting.language import Language, read_translated
from moex_marts.reporting.pages import BOARDS, Page, Selection

NOTICES = Path(__file__).with_name("notices.yml")
HAS_ERRORS = "select from moex_private.data_quality_issues where severity = 'error' limit 1"
# A review is valued before its report date.
REVIEW_ENDS = """
    select greatest(max(period_end), max(report_date) - 1) from moex_private.pnl_reviews
    where review_id = %s"""


def notices_query(boards: Iterable[str], language: Language, until: date | None = None) -> str:
    """The notices that concern these boards. An input that reaches `until` is not behind."""
    inputs = sorted({table for board in boards for table in BOARDS[board].daily_inputs})
    is_concerned = sql.SQL("input_table = any({}) and last_day < {}").format(
        inputs, until or "infinity"
    )
    return (
        f"select * from (\n{read_translated(NOTICES, language.words)['sql']}) as notices\n"
        f"where input_table is null or ({is_concerned.as_string()})"
    )


def notices_of(connection: Connection, page: Page, selection: Selection) -> list[str]:
    _ = selection.language.words
    boards = [page.board] if page.board in BOARDS else []
    until = selection.last_day
    if page.board == "review":
        ((until,),) = connection.execute(REVIEW_ENDS, [page.subject])

    found = []
    # The function comes with the first build of this release.
    with suppress(errors.UndefinedFunction, errors.InvalidSchemaName):
        query = f"{notices_query(boards, selection.language, until)} order by place, input_table"
        found += [notice for *_order, notice in connection.execute(query)]
    if any(BOARDS[board].is_private for board in boards):
        with suppress(errors.UndefinedTable):
            if connection.execute(HAS_ERRORS).rowcount:
                found.append(_("The inputs have errors: see moex_private.data_quality_issues."))
    return found
