"""Writes rows to a file that a Russian Excel opens unchanged, one row at a time."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from moex_marts.errors import UserError
from moex_marts.output.spreadsheets.csv_file import write_csv
from moex_marts.output.spreadsheets.xlsx_file import ROWS_PER_SHEET, write_xlsx
from moex_marts.output.whole_file import replacing

FORMATS = ("xlsx", "csv")


def format_of(path: Path) -> str:
    if (suffix := path.suffix.lower()[1:]) not in FORMATS:
        raise UserError(f"{path} must end in .xlsx or .csv.")
    return suffix


def write_spreadsheet(
    path: Path,
    title: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    descriptions: Sequence[str] = (),
) -> str:
    """Write the file whole or not at all, and return what to tell the user."""
    is_workbook = format_of(path) == "xlsx"
    with replacing(path) as unfinished:
        if is_workbook:
            count = write_xlsx(unfinished, title, header, rows, descriptions)
        else:
            count = write_csv(unfinished, header, rows)
    message = f"Wrote {count} row(s) to {path}."
    if count <= ROWS_PER_SHEET:
        return message
    if is_workbook:
        return f"{message} They fill {-(-count // ROWS_PER_SHEET)} sheets."
    return f"{message} Excel will open only the first {ROWS_PER_SHEET}: use xlsx for all of them."
