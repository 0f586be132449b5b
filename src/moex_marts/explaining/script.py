"""Reads the files in `marts/`, one for each mart that can be explained.

A file is a series of sections. Each has a line `-- KIND: TITLE`, then comment lines for the reader,
then a query. In a query `:name` is a column of the row, or a dbt variable.

    rule     the source text and its clause; no query
    step     one step towards the figure
    doubts   what may be wrong with it
    input    rows of the input TITLE, as `select * from VIEW where ... order by ...`
    absent   why there is no such row; the key columns that were not given are null
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from psycopg import sql

FOLDER = Path(__file__).parent / "marts"
SECTION = re.compile(r"^-- (rule|step|doubts|input|absent): (.*)\n((?:--.*\n)*)", re.MULTILINE)
PARAMETER = re.compile(r"(?<![:\w]):([a-z]\w*)")


@dataclass(frozen=True)
class Section:
    kind: str
    title: str
    note: str
    query: str


def explained_marts() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.sql"))


def sections_of(mart: str) -> list[Section]:
    pieces = SECTION.split((FOLDER / f"{mart}.sql").read_text("utf-8"))[1:]
    return [
        Section(kind, title, " ".join(note.replace("--", " ").split()), query.strip().rstrip(";"))
        for kind, title, note, query in (pieces[i : i + 4] for i in range(0, len(pieces), 4))
    ]


def filled(query: str, values: Mapping[str, Any]) -> str:
    """The query with literals for its parameters, so that a user can run it as it is printed."""
    return PARAMETER.sub(lambda found: sql.quote(values[found[1]]).strip(), query)
