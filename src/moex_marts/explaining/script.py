"""Reads the files in `marts/`, one for each mart that can be explained.

A file is a series of sections. Each has a line `-- KIND: TITLE`, then comment lines for the reader,
then a query. In a query `:name` is a column of the row, a dbt variable, or a value.

    rule      the source text and its clause; no query
    step      one step towards the figure
    doubts    what may be wrong with it
    values    one row, whose columns are values for the sections below it
    input     rows of the input TITLE, as `select * from VIEW where ... order by ...`
    indirect  the same for all the other rows that can move the figure; it may overlap `input`
    absent    why there is no such row; the key columns that were not given are null

With no query, TITLE lists sections to take from common.sql.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from psycopg import sql

FOLDER = Path(__file__).parent / "marts"
SECTION = re.compile(
    r"^-- (rule|step|doubts|values|input|indirect|absent): (.*)\n((?:--.*\n)*)", re.MULTILINE
)
PARAMETER = re.compile(r"(?<![:\w]):([a-z]\w*)")


@dataclass(frozen=True)
class Section:
    kind: str
    title: str
    note: str
    query: str


def explained_marts() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.sql"))


@cache
def sections_of(mart: str) -> tuple[Section, ...]:
    common = {section.title: section for section in _read(FOLDER.parent / "common.sql")}
    sections = []
    for section in _read(FOLDER / f"{mart}.sql"):
        if section.query or section.kind == "rule":
            sections.append(section)
        else:
            titles = [section.title] if section.title in common else section.title.split(", ")
            for taken in (common[title] for title in titles):
                sections.append(replace(taken, kind=section.kind, note=section.note or taken.note))
    return tuple(sections)


def filled(query: str, values: Mapping[str, Any]) -> str:
    """The query with literals for its parameters, so that a user can run it as it is printed."""
    return PARAMETER.sub(lambda found: sql.quote(values[found[1]]).strip(), query)


def _read(path: Path) -> Iterator[Section]:
    pieces = SECTION.split(path.read_text("utf-8"))[1:]
    for kind, title, note, query in (pieces[i : i + 4] for i in range(0, len(pieces), 4)):
        words = " ".join(note.replace("--", " ").split())
        yield Section(kind, title, words, query.strip().rstrip(";"))
