"""The one place that calls dbt-charts."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from moex_marts import paths
from moex_marts.database import Database
from moex_marts.dbt_runner import libpq_environment
from moex_marts.errors import UserError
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
def renderer(database: Database, *, synthetic: bool) -> Iterator[Callable[[Page], str]]:
    """A function from a page to its HTML, with fonts inlined and no cache of results."""
    if not can_render():
        raise UserError(NOT_INSTALLED)
    os.environ.update(libpq_environment(database), DO_NOT_TRACK="1", DCT_NO_AUTO_INSTALL="1")
    from dbt_charts.agent_api import ProjectSession
    from dbt_charts.agent_api._paths import resolve_board_or_error
    from dbt_charts.core.diagnostics import Diagnostic

    def render(page: Page) -> str:
        board = resolve_board_or_error(Path("charts", f"{page.board}.yml"), session.project)
        if isinstance(board, Diagnostic):
            raise UserError(board.message)
        result = session.render_board(
            board,
            variables=page.variables | {"synthetic": synthetic},
            format="html",
            use_cache=False,
            standalone=True,
        )
        if result.status != "ok" or not isinstance(result.data, str):
            problems = [*result.validation_errors, result.board_error, *result.chart_errors]
            causes = "\n".join(problem.message for problem in problems if problem)
            raise UserError(f"{page.file_name} could not be made:\n{causes}")
        return result.data.replace(TEXT_MARK, "")

    with ProjectSession.open(paths.project_dir()) as session:
        yield render
