"""CSV as a Russian Excel reads it: UTF-8 with a mark, semicolons, decimal commas, DD.MM.YYYY."""

import csv
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from moex_marts.output.spreadsheets.cells import is_id, loses_digits

FORMULA = re.compile(r"\s*[-=+@＝＋－＠]|[\t\r\n]")
MONTH = (
    "янв(?:ар[ья])?|фев(?:рал[ья])?|мар(?:та?)?|апр(?:ел[ья])?|ма[йя]|ию[нл][ья]?|авг(?:уста?)?"
    "|(?:сен(?:тябр)?|окт(?:ябр)?|ноя(?:бр)?|дек(?:абр)?)[ья]?"
    "|jan|feb|mar(?:ch)?|apr|may|june?|july?|aug|sept?|oct|nov|dec"
)
# Text that Excel would take for a number, a date, a time or a truth value.
CONVERTED = re.compile(
    rf"(?=.*\d)(?:[\d .,:/%()$€₽eе+-]|р\.|[ap]m|{MONTH}){{1,60}}|истина|ложь|true|false",
    re.IGNORECASE,
)
# Digits that Excel shows as they are.
PLAIN_NUMBER = re.compile(r"[1-9][0-9]{0,10}")


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> int:
    ids = [is_id(name) for name in header]
    count = 0
    with path.open("w", newline="", encoding="utf-8-sig") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(header)
        for row in rows:
            writer.writerow(map(_field, row, ids))
            count += 1
    return count


def _field(value: Any, is_an_id: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "ИСТИНА" if value else "ЛОЖЬ"
    if isinstance(value, datetime):
        return f"{value:%d.%m.%Y %H:%M:%S}"
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, int | Decimal) and not is_an_id:
        number = f"{Decimal(value):f}".replace(".", ",")
        return f'="{number}"' if loses_digits(value) else number
    return _text(str(value))


def _text(text: str) -> str:
    """Quotes do not make a field text. Only a formula for a constant does, or an apostrophe."""
    if FORMULA.match(text):
        return f"'{text}"
    if CONVERTED.fullmatch(text) and not PLAIN_NUMBER.fullmatch(text):
        return f'="{text}"'
    return text
