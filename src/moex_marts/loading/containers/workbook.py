"""xlsx workbooks, a grid for each sheet."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import date, time
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any

from moex_marts.loading import limits
from moex_marts.loading.containers.files import InputFile, check_unpacked_size
from moex_marts.loading.containers.grid import Cells, Grid, IsClean, check_width, header_score
from moex_marts.loading.problems import BadInput, Place
from moex_marts.loading.values.numbers import FLOAT_DIGITS, Exact

SHEET_ROWS = 1_048_576
# openpyxl reports a damaged workbook with whatever its parsers raise.
_DAMAGE = (zipfile.BadZipFile, zlib.error, SyntaxError, LookupError, ValueError, TypeError, OSError)


def workbook_grids(file: InputFile, vocabulary: Collection[str]) -> list[Grid]:
    grids = []
    with _opened(file) as workbook:
        for sheet in workbook.worksheets:
            opening = [row for row in islice(_cells(sheet), limits.TITLE_ROWS + 1) if any(row[1])]
            if opening:
                line, header = max(opening, key=lambda row: header_score(row[1], vocabulary))
                place = Place(f"{file.path}, sheet {sheet.title}")
                source = partial(_rows, file, sheet.title, line)
                title = " ".join(cell for _, cells in opening for cell in cells)
                grids.append(
                    Grid(place, file.stem, header, line, source, sheet=sheet.title, title=title)
                )
    return grids


@contextmanager
def _opened(file: InputFile) -> Iterator[Any]:
    # Imported here: it takes longer than loading a small CSV file.
    import openpyxl  # type: ignore[import-untyped]

    try:
        with file.open_bytes() as stream, warnings.catch_warnings(action="ignore"):
            _check_archive(zipfile.ZipFile(stream), file.path.stat().st_size)
            stream.seek(0, io.SEEK_SET)
            # With defusedxml installed, openpyxl refuses XML entities.
            yield openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    except _DAMAGE as error:
        cause = str(error.__cause__ or error).splitlines() or [""]
        raise BadInput(f"the workbook is damaged or unsafe: {cause[0]}") from None


def _check_archive(archive: zipfile.ZipFile, packed_size: int) -> None:
    if "xl/workbook.xml" not in archive.namelist():
        raise BadInput("this is a zip archive, not an xlsx workbook; unpack it, or save it as xlsx")
    members = archive.infolist()
    check_unpacked_size(sum(m.file_size for m in members), packed_size, limits.WORKBOOK_BYTES)
    # Sheets are streamed. The rest, the shared strings above all, is held in memory.
    held = sum(m.file_size for m in members if not m.filename.startswith("xl/worksheets/"))
    check_unpacked_size(held, packed_size, limits.WORKBOOK_PART_BYTES)


def _rows(file: InputFile, title: str, header_line: int, _: IsClean | None) -> Iterator[Cells]:
    with _opened(file) as workbook:
        yield from islice(_cells(workbook[title]), header_line, None)


def _cells(sheet: Any) -> Iterator[Cells]:
    # Some writers declare a smaller sheet than they fill.
    sheet.reset_dimensions()
    for line, row in enumerate(sheet.iter_rows(), 1):
        if line > SHEET_ROWS:
            raise BadInput(f"a sheet may have at most {SHEET_ROWS:,} rows")
        cells = [_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        check_width(len(cells), line)
        yield line, cells


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # The digits that a spreadsheet shows: 0.1 + 0.2 is 0.3 there.
    shown = Decimal(f"{value:.{FLOAT_DIGITS}g}")
    if isinstance(value, int) and shown != value:
        return Exact(value)
    if not shown.is_finite() or shown.adjusted() >= FLOAT_DIGITS:
        return Exact(f"{shown:E}")
    if re.fullmatch("0+", cell.number_format or "") and value == int(value) >= 0:
        return Exact(f"{shown:f}".zfill(len(cell.number_format)))
    return Exact(f"{shown:f}")
