"""XML, streamed: any document's records, and the blocks of the exchange's server."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from typing import NoReturn
from xml.parsers import expat

from moex_marts.loading import limits
from moex_marts.loading.containers.files import InputFile
from moex_marts.loading.containers.grid import Cells, Grid, IsClean, check_width
from moex_marts.loading.problems import BadInput, Place

Fields = dict[str, str]
TEXT = "#text"


def opening_tags(opening: str) -> list[str]:
    return re.findall(r"<([^\W\d][^\s<>/]*)", re.sub(r"(?s)<!--.*?-->", "", opening))


def elements(file: InputFile, *tags: str) -> Iterator[tuple[str, Fields, Fields]]:
    """Each element with one of the tags: its tag, its own fields, and its ancestors'.

    A field is an attribute, or a child with text. Its name is in lower case.
    """
    stack: list[tuple[Fields, Fields]] = [({}, {})]
    found: list[tuple[str, Fields, Fields]] = []
    untagged = 0

    def start(_: str, attributes: Fields) -> None:
        nonlocal untagged
        untagged = 0
        if len(stack) > limits.XML_DEPTH:
            raise BadInput("the XML is nested too deeply")
        own, above = stack[-1]
        stack.append(({name.lower(): text for name, text in attributes.items()}, above | own))

    def add_text(text: str) -> None:
        if TEXT in (own := stack[-1][0]) or not text.isspace():
            own[TEXT] = (own.get(TEXT, "") + text)[: limits.LINE_CHARACTERS]

    def end(tag: str) -> None:
        own, above = stack.pop()
        if tag in tags:
            found.append((tag, own, above))
        elif TEXT in own:
            stack[-1][0][tag.lower()] = own[TEXT]
            check_width(len(stack[-1][0]), None)

    def refuse(*_: object) -> NoReturn:
        raise BadInput("XML with a DOCTYPE or entities is refused")

    # Given text, the parser passes over the declared encoding, which saved copies get wrong.
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = add_text, refuse
    try:
        for chunk in file.text_chunks():
            if untagged > limits.LINE_CHARACTERS:
                raise BadInput(f"the XML has no tag for {limits.LINE_CHARACTERS:,} characters")
            untagged += len(chunk)
            parser.Parse(chunk)
            yield from found
            found.clear()
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise BadInput(f"the XML is damaged or cut short: {error}") from None
    yield from found


def record_grid(file: InputFile, tags: Collection[str], names: Sequence[str]) -> Grid:
    """A row for each such element, which takes the fields that it lacks from its ancestors."""
    keys = [name.lower() for name in names]

    def rows(_: IsClean | None) -> Iterator[Cells]:
        for number, (_tag, own, above) in enumerate(elements(file, *tags), 1):
            yield number, [own.get(key) or above.get(key, "") for key in keys]

    return Grid(Place(str(file.path), "row"), file.stem, names, None, rows)


def iss_grids(file: InputFile) -> list[Grid]:
    headers: dict[str, dict[str, None]] = {}
    for tag, own, above in elements(file, "column", "row"):
        header = headers.setdefault(above.get("id", ""), {})
        header |= dict.fromkeys(own if tag == "row" else [own.get("name", "").lower()])
        check_width(max(len(header), len(headers)), None)
    return [
        Grid(
            Place(f"{file.path}, block {title}", "row"),
            file.stem,
            [name.upper() for name in header],
            None,
            partial(_block_rows, file, title, list(header)),
            block=title,
        )
        for title, header in headers.items()
    ]


def _block_rows(file: InputFile, title: str, keys: list[str], _: IsClean | None) -> Iterator[Cells]:
    rows = (own for _, own, above in elements(file, "row") if above.get("id", "") == title)
    return enumerate(([row.get(key, "") for key in keys] for row in rows), 1)
