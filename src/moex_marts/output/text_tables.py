"""Prints rows as a plain text table, or as CSV for programs."""

import csv
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def format_table(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    """Numbers are set to the right and never shortened: a cut figure reads as another one."""
    cells = [[printable(as_text(value)) for value in row] for row in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    aligners = [
        str.rjust if any(type(row[i]) in (int, float, Decimal) for row in rows) else str.ljust
        for i in range(len(header))
    ]
    return "\n".join(
        "  ".join(a(cell, w) for a, cell, w in zip(aligners, line, widths, strict=True)).rstrip()
        for line in cells
    )


def print_csv(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(as_text, row) for row in rows)


def printable(text: str) -> str:
    """Stored text must not reach the terminal as control codes."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
