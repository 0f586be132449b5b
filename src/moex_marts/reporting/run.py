"""Writes the pages and their index."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

from moex_marts.database import DEMO_DATABASE, Database, reading
from moex_marts.output.whole_file import replacing
from moex_marts.reporting.documents import Documents
from moex_marts.reporting.index import index_content
from moex_marts.reporting.notices import notices_of
from moex_marts.reporting.pages import BOARDS, Selection, plan_pages
from moex_marts.reporting.rendering import renderer
from moex_marts.reporting.results import results_variables
from moex_marts.reporting.review import review_content


def write_report(
    database: Database, folder: Path, selection: Selection, say: Callable[[str], None]
) -> Path:
    """Render the pages into a folder, and return its index."""
    synthetic = database.label == DEMO_DATABASE
    documents = Documents(selection.language, synthetic=synthetic)
    with database.connect() as connection, ExitStack() as stack:
        pages, notes = plan_pages(connection, selection)
        if selection.chosen != {"review"}:
            draw = stack.enter_context(
                renderer(database, selection.language, say, synthetic=synthetic)
            )
        all_notices: list[str] = []
        for page in pages:
            if page.board == "results":
                page.variables.update(results_variables(connection, page.subject, selection.period))
            path = folder / page.file_name
            notices = notices_of(connection, page, selection)
            all_notices += notices
            if page.board == "review":
                with review_content(connection, page.variables) as content:
                    _write(path, documents.render("review", content | {"notices": notices}))
            elif page.board == "empty":
                _write(path, documents.render("empty", page.variables | {"notices": notices}))
            else:
                _write(path, [draw(page, notices)])
            say(f"Wrote {path}")
        with reading(connection):
            content = index_content(connection, pages, selection)

    earlier = {path.name for board in BOARDS for path in folder.glob(f"{board}*.html")}
    if stale := earlier - {page.file_name for page in pages}:
        _ = selection.language.words
        notes.append(_("%s other page(s) in the folder are from earlier runs.", len(stale)))
    notices = list(dict.fromkeys(all_notices))
    for line in (*notices, *notes):
        say(line)
    content |= {"notices": notices, "notes": notes}
    _write(folder / "index.html", documents.render("index", content))
    return folder / "index.html"


def _write(path: Path, pieces: Iterable[str]) -> None:
    with replacing(path) as unfinished, unfinished.open("w", encoding="utf-8") as file:
        file.writelines(pieces)
