"""A workbook in which every cell has its own type, so that no text is read as a formula."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import Any

from openpyxl import Workbook  # type: ignore[import-untyped]
from openpyxl.cell import WriteOnlyCell  # type: ignore[import-untyped]
from openpyxl.styles import Font  # type: ignore[import-untyped]
from openpyxl.utils import get_column_letter  # type: ignore[import-untyped]

from moex_marts.errors import UserError
from moex_marts.output.spreadsheets.cells import is_id, loses_digits

# Excel's limits. The header takes one of a sheet's 1,048,576 rows.
ROWS_PER_SHEET = 1_048_575
LONGEST_TEXT = 32_767
LONGEST_TITLE = 31
# Characters that XML cannot hold, and text that looks like the escape for one.
NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_xlsx(
    path: Path,
    title: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    descriptions: Sequence[str] = (),
    rows_per_sheet: int = ROWS_PER_SHEET,
) -> int:
    """Rows that do not fit go on to further sheets. The last sheet describes the columns."""
    book = Workbook(write_only=True)
    ids = [is_id(name) for name in header]
    rest = iter(rows)
    sample = list(islice(rest, 200))
    widths = [
        max(len(str(row[i])) for row in [header, *sample]) * 1.2 + 4 for i in range(len(header))
    ]
    sheet = _add_sheet(book, title[:LONGEST_TITLE], header, widths)
    count = 0
    for row in chain(sample, rest):
        if count and count % rows_per_sheet == 0:
            name = f"{title[: LONGEST_TITLE - 5]} {count // rows_per_sheet + 1}"
            sheet = _add_sheet(book, name, header, widths)
        sheet.append([_cell(sheet, value, flag) for value, flag in zip(row, ids, strict=True)])
        count += 1
    if descriptions:
        sheet = _add_sheet(book, "Columns", ["column", "description"], [28, 120])
        for pair in zip(header, descriptions, strict=True):
            sheet.append([_text_cell(sheet, text) for text in pair])
    book.save(path)
    return count


def _add_sheet(book: Workbook, title: str, header: Sequence[str], widths: Sequence[float]) -> Any:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for number, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(number)].width = min(width, 120)
    cells = [_text_cell(sheet, name) for name in header]
    for cell in cells:
        cell.font = Font(bold=True)
    sheet.append(cells)
    return sheet


def _cell(sheet: Any, value: Any, is_an_id: bool) -> Any:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, date):
        clock = " hh:mm:ss" if isinstance(value, datetime) else ""
        return _formatted(sheet, value, f"dd.mm.yyyy{clock}")
    if is_an_id or not isinstance(value, int | Decimal):
        return _text_cell(sheet, str(value))
    if loses_digits(value):
        return _text_cell(sheet, f"{Decimal(value):f}".replace(".", ","))
    # The general format shows 11 digits at most, which would hide the kopecks.
    places = len(f"{Decimal(value):f}".partition(".")[2])
    return _formatted(sheet, value, f"#,##0.{'0' * min(places, 10)}".rstrip("."))


def _formatted(sheet: Any, value: Any, number_format: str) -> Any:
    cell = WriteOnlyCell(sheet, value)
    cell.number_format = number_format
    return cell


def _text_cell(sheet: Any, text: str) -> Any:
    escaped = NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    if len(escaped) > LONGEST_TEXT:
        raise UserError(f"A text that starts {text[:40]!r} is too long for a cell. Use CSV.")
    cell = _formatted(sheet, escaped, "@")
    cell.data_type = "s"
    return cell
