"""Text with commas, semicolons, tabs or bars between its cells."""

import csv
import re
from collections import deque
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from moex_marts.loading import limits
from moex_marts.loading.containers.files import InputFile
from moex_marts.loading.containers.grid import Cells, Grid, IsClean, check_width, header_score
from moex_marts.loading.parts import CleanLines
from moex_marts.loading.problems import BadInput, Place

DELIMITERS = ",;\t|"
# The exchange's server opens each block of a file with its name and an empty line.
_BLOCK_TITLE = re.compile(r"([a-z][a-z_.]*)[,;\t]*")


def text_grids(file: InputFile, vocabulary: Collection[str]) -> list[Grid]:
    """The grid under the line that looks most like a header, or a grid for each block."""
    opening = list(islice(file.lines(), limits.TITLE_ROWS + 1))
    if not any(text.strip() for _, text in opening):
        return []
    whole = _grid(file, vocabulary, "", opening, None)
    if _BLOCK_TITLE.fullmatch(opening[0][1]) and whole.header_line != 1:
        blocks = _blocks(file)
        if len(blocks) > 1 and any(header[0][0] == whole.header_line for _, header, _ in blocks):
            return [_grid(file, vocabulary, *block) for block in blocks]
        return [replace(whole, block=blocks[0][0])] if len(blocks) == 1 else [whole]
    return [whole]


def _blocks(file: InputFile) -> list[tuple[str, list[tuple[int, str]], int | None]]:
    """Each block's title, its header line, and the line at which the next block starts."""
    titles: list[tuple[int, str]] = []
    headers: list[tuple[int, str]] = []
    follows_gap = True
    for line, text in file.lines():
        is_empty = not text.strip(DELIMITERS + " ")
        if len(headers) < len(titles):
            if not is_empty:
                headers.append((line, text))
        elif follows_gap and (title := _BLOCK_TITLE.fullmatch(text)):
            titles.append((line, title[1]))
            check_width(len(titles), line)
        follows_gap = is_empty
    ends = [*(line for line, _ in titles[1:]), None]
    return [(t, [header], end) for (_, t), header, end in zip(titles, headers, ends, strict=False)]


def _grid(
    file: InputFile,
    vocabulary: Collection[str],
    title: str,
    candidates: list[tuple[int, str]],
    end: int | None,
) -> Grid:
    line, delimiter, header = max(
        (
            (line, delimiter, _split(text, delimiter))
            for line, text in candidates
            if text.strip()
            for delimiter in sorted(DELIMITERS, key=text.count, reverse=True)
        ),
        key=lambda found: header_score(found[2], vocabulary),
    )
    check_width(len(header), line)
    if re.search(r'\{\s*"|"\s*:\s*\[', dict(candidates)[line]) or any(
        text.strip() == "{" for number, text in candidates if number < line
    ):
        raise BadInput("this is JSON with other text before it; remove that text", line)
    is_iss = delimiter == ";" and (bool(title) or "SECID" in map(str.upper, header))
    source = partial(_rows, file, delimiter, line + 1, end, len(header) if is_iss else None)
    opening = " ".join(text for _, text in candidates)
    place = Place(f"{file.path}, block {title}" if title else str(file.path))
    return Grid(place, file.stem, header, line, source, delimiter, block=title, title=opening)


def _split(text: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def _rows(
    file: InputFile,
    delimiter: str,
    start: int,
    end: int | None,
    iss_width: int | None,
    is_clean: IsClean | None,
) -> Iterator[Cells | CleanLines]:
    blocks = _blocks_from(file, start)
    pending: deque[str] = deque()

    def feed() -> Iterator[str]:
        """A quoted cell may run on past the end of a block."""
        while pending or (block := next(blocks, None)):
            if not pending and block:
                pending.extend(block[1].split("\n")[:-1])
            yield pending.popleft() + "\n"

    for first, text in blocks:
        if is_clean and end is None and is_clean(text):
            yield CleanLines(first, text)
            continue
        pending.extend(text.split("\n")[:-1])
        reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True)
        while pending:
            line = first + reader.line_num
            if end is not None and line >= end:
                return
            if iss_width and '"' in pending[0]:
                pending[0] = _with_bare_quotes_escaped(pending[0], iss_width)
            try:
                cells = next(reader)
            except csv.Error as error:
                raise BadInput(_explained(error), line) from None
            check_width(len(cells), line)
            yield line, cells


def _with_bare_quotes_escaped(line: str, width: int) -> str:
    """The exchange's site quotes its cells, but for its server a quotation mark is only text."""
    with suppress(csv.Error):
        if (
            len(next(csv.reader([line], delimiter=";", skipinitialspace=True, strict=True)))
            == width
        ):
            return line
    cells = line.replace('"', '""').split(";")
    return ";".join(f'"{cell}"' for cell in cells) if len(cells) == width else line


def _blocks_from(file: InputFile, start: int) -> Iterator[tuple[int, str]]:
    for first, text in file.text_blocks():
        if first >= start:
            yield first, text
        elif text.count("\n") > start - first:
            yield start, text.split("\n", start - first)[-1]


def _explained(error: csv.Error) -> str:
    if "field limit" in str(error):
        return (
            f"a cell is longer than the limit of {csv.field_size_limit():,} characters, "
            "or a quote is never closed"
        )
    return 'a quote is never closed, or a quote inside a quoted cell is not doubled ("")'
