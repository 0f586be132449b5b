"""The one place that calls dbt-charts. It draws the boards of `charts/` in either language."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

import yaml

from moex_marts import paths
from moex_marts.database import Database
from moex_marts.dbt_project.runner import libpq_environment
from moex_marts.errors import UserError
from moex_marts.reporting.documents import made_now
from moex_marts.reporting.fonts import cyrillic_style
from moex_marts.reporting.language import Language, read_translated
from moex_marts.reporting.pages import Page

# charts/meta.yml says why cells end in it.
TEXT_MARK = "\u2060"
NOT_INSTALLED = (
    "The dashboards need dbt-charts, which is not installed: it runs on Python 3.11 to 3.13 only. "
    "Install moex-marts on one of those, or connect a BI tool with `moex-marts up`."
)


def can_render() -> bool:
    return find_spec("dbt_charts") is not None


@contextmanager
def renderer(
    database: Database, language: Language, say: Callable[[str], None], *, synthetic: bool
) -> Iterator[Callable[[Page, list[str]], str]]:
    """A function from a page and its notices to HTML, with fonts inlined and nothing cached."""
    if not can_render():
        raise UserError(NOT_INSTALLED)
    os.environ.update(libpq_environment(database), DO_NOT_TRACK="1", DCT_NO_AUTO_INSTALL="1")
    # A date is a midnight in UTC, and an axis is drawn in the zone of this process.
    os.environ["TZ"] = "UTC"
    from dbt_charts.agent_api import ProjectSession
    from dbt_charts.core.project import InMemoryBoard

    check_names = "|".join(f"{check}|{name}" for check, name in language.checks.items())
    formats = {"separators": language.separators, "check_names": check_names}

    def render(page: Page, notices: list[str]) -> str:
        board = _board_of(page, notices, language, synthetic=synthetic)
        source = yaml.safe_dump(board, allow_unicode=True, sort_keys=False)
        result = session.render_board(
            InMemoryBoard(source, path=session.project.path(f"charts/{page.board}.yml")),
            variables=page.variables | formats,
            format="html",
            use_cache=False,
            standalone=True,
        )
        if result.status != "ok" or not isinstance(result.data, str):
            problems = [*result.validation_errors, result.board_error, *result.chart_errors]
            causes = "\n".join(problem.message for problem in problems if problem)
            raise UserError(f"{page.file_name} could not be made:\n{causes}")
        for warning in result.warnings:
            if warning.code.endswith(("TRUNCATED", "COLUMNS-OVERFLOW")):
                say(f"Something does not fit on {page.file_name}: {warning.message}")
        html = result.data.replace(TEXT_MARK, "")
        # Instruments have Russian names on an English page too.
        if language.code == "ru" or page.board == "results":
            html = html.replace("</head>", f"{cyrillic_style()}</head>", 1)
        return html

    with ProjectSession.open(paths.project_dir()) as session:
        yield render


def _board_of(
    page: Page, notices: list[str], language: Language, *, synthetic: bool
) -> dict[str, Any]:
    _ = language.words
    board = read_translated(paths.project_dir() / "charts" / f"{page.board}.yml", _)
    # A title is Markdown, so a name with other characters is only in the first figure.
    if page.subject.replace("-", "").isalnum():
        board["title"] += f": {page.subject}"
    if synthetic:
        board["title"] = _("%s (synthetic data)", board["title"])
    board["regional"] = {"locale": {"number": language.locale, "time": language.locale}}
    board["rows"].append({"text": made_now(language)})
    if notices:
        callout = {"type": "callout", "message": " ".join(notices), "style": {"tone": "negative"}}
        board["rows"].insert(0, {"notices": callout})
    return board
