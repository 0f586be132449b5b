"""Writes the pages and their index."""

from collections.abc import Callable
from datetime import datetime
from html import escape
from pathlib import Path
from urllib.parse import quote

from moex_marts.database import DEMO_DATABASE, Database
from moex_marts.output.whole_file import replacing
from moex_marts.reporting.pages import BOARDS, Page, Selection, plan_pages
from moex_marts.reporting.rendering import renderer

INDEX = """\
<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>moex-marts</title>
<style>
  body {{ font: 16px/1.7 system-ui, sans-serif; max-width: 40em; margin: 3em auto; padding: 0 1em }}
  h1 {{ font: 500 2em Georgia, serif }}
  a {{ color: #2b5c9e }}
  p {{ color: #626366 }}
</style>
<h1>Dashboards</h1>
<ul>
{links}
</ul>
{notes}
</html>
"""


def write_report(
    database: Database, folder: Path, selection: Selection, say: Callable[[str], None]
) -> Path:
    """Render the pages into a folder, and return its index."""
    synthetic = database.label == DEMO_DATABASE
    with renderer(database, synthetic=synthetic) as render:
        with database.connect() as connection:
            pages, notes = plan_pages(connection, selection)
        for page in pages:
            _write(folder / page.file_name, render(page))
            say(f"Wrote {folder / page.file_name}")

    earlier = {path.name for board in BOARDS for path in folder.glob(f"{board}*.html")}
    if stale := earlier - {page.file_name for page in pages}:
        notes.append(f"{len(stale)} other page(s) in the folder are from earlier runs.")
    for note in notes:
        say(note)
    if synthetic:
        notes.insert(0, "Synthetic data. No client, trade or price on these pages is real.")
    notes.append(f"Made on {datetime.now().astimezone():%d.%m.%Y at %H:%M %Z}.")
    _write(folder / "index.html", _index(pages, notes))
    return folder / "index.html"


def _index(pages: list[Page], notes: list[str]) -> str:
    return INDEX.format(
        links="\n".join(
            f'<li><a href="{quote(page.file_name)}">{escape(page.title)}</a></li>' for page in pages
        ),
        notes="\n".join(f"<p>{escape(note)}</p>" for note in notes),
    )


def _write(path: Path, html: str) -> None:
    with replacing(path) as unfinished:
        unfinished.write_text(html, encoding="utf-8")
