"""The rows of another program's file, with their cells read by name."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache, partial
from typing import TypeVar

from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import CleanLines, Item, Note, Skip
from moex_marts.loading.problems import BadInput, BadValue
from moex_marts.loading.values import words
from moex_marts.loading.values.dates import Dates
from moex_marts.loading.values.numbers import Numbers

T = TypeVar("T")
_NO_DATE = ("0000-00-00", "00.00.0000")
_TICKER = re.compile(r"[A-Z][A-Z0-9]{2,11}|T|[A-Z][a-z][FGHJKMNQUVXZ][0-9]")
_NOT_TICKERS = ("ISS", "CSV", "FINAM", "TQBR", "TQTF", "TQOB", "TQCB", "RFUD", "CETS", "SNDX")


class Records:
    """A grid, with the way it writes numbers and dates. See `read_ungrouped` for `ungrouped`."""

    def __init__(self, grid: Grid, options: LoadOptions, *, ungrouped: bool = False) -> None:
        self.grid = grid
        self.ungrouped = ungrouped
        every_cell = partial(grid.cells_of, range(len(grid.header)))
        self.numbers = Numbers(options.decimal, every_cell)
        self._date_order = options.date_order
        self.dates = lru_cache(maxsize=None)(self._dates_of)
        self.position = lru_cache(maxsize=None)(grid.position)

    def convert(self, to_item: Callable[["Record"], Item | None]) -> Iterator[Item]:
        for row in self.grid.rows():
            if isinstance(row, Skip | BadInput | CleanLines):
                yield row
                continue
            try:
                if (item := to_item(Record(self, *row))) is not None:
                    yield item
            except BadInput as fault:
                yield fault

    def _dates_of(self, position: int | None) -> Dates:
        positions = [] if position is None else [position]
        return Dates(self._date_order, partial(self.grid.cells_of, positions))


class Record:
    """Each method takes the names that a column may have, and reads the first that is filled."""

    def __init__(self, records: Records, line: int, cells: list[str]) -> None:
        self._records = records
        self._cells = cells
        self.line = line

    def text(self, *names: str) -> str:
        return self._find(names)[1]

    def optional(self, parse: Callable[[str], T], *names: str) -> T | None:
        return self.required(parse, *names) if self.text(*names) else None

    def required(self, parse: Callable[[str], T], *names: str) -> T:
        text = self.text(*names)
        try:
            if not text:
                raise BadValue("a value is required")
            return parse(text)
        except BadValue as error:
            raise self.fault(str(error), *names) from None

    def id(self, *names: str) -> str:
        return self.required(words.read_id, *names)

    def serial(self, *names: str) -> int:
        read = partial(self._records.numbers.read_integer, bits=64, is_id=True)
        return self.required(read, *names)

    def number(self, *names: str) -> Decimal:
        return self.required(self._number, *names)

    def optional_number(self, *names: str) -> Decimal | None:
        return self.optional(self._number, *names)

    def price(self, *names: str) -> Decimal | None:
        """Market files write 0 for no price."""
        return self.optional_number(*names) or None

    def day(self, *names: str) -> date:
        return self.required(self._dates(names).read_date, *names)

    def optional_day(self, *names: str) -> date | None:
        return self.day(*names) if self.text(*names) not in ("", *_NO_DATE) else None

    def moment(self, *names: str, on: date | None = None) -> datetime:
        return self.required(partial(self._dates(names).read_timestamp, on=on), *names)

    def fault(self, cause: str, *names: str) -> BadInput:
        position, text = self._find(names)
        column = names[0] if position is None else self._records.grid.header[position]
        return BadInput(cause, self.line, column, text)

    def _number(self, text: str) -> Decimal:
        return read_ungrouped(text) if self._records.ungrouped else self._records.numbers.read(text)

    def _dates(self, names: Iterable[str]) -> Dates:
        return self._records.dates(self._find(names)[0])

    def _find(self, names: Iterable[str]) -> tuple[int | None, str]:
        empty_at = None
        for name in names:
            if (position := self._records.position(name)) is not None:
                text = words.trimmed(self._cells[position])
                if text and text.lower() not in ("null", "\\n"):
                    return position, text
                empty_at = position if empty_at is None else empty_at
        return empty_at, ""


def read_ungrouped(text: str) -> Decimal:
    """For formats that never group thousands: a lone comma or point marks the decimals."""
    return Numbers("comma" if "," in text else "point").read(text)


def instrument_of(grid: Grid, options: LoadOptions) -> tuple[str, list[Note]]:
    """The instrument of a file that does not name it: the option's, or the one in its name."""
    if options.instrument:
        return options.instrument, []
    pieces = re.split(r"[^A-Za-z0-9]+", grid.file_stem)
    tickers = [p for p in pieces if _TICKER.fullmatch(p) and p not in _NOT_TICKERS]
    if len(tickers) != 1:
        raise BadInput(
            "the file does not say which instrument it is for; give it with --instrument, "
            "or name the file after it, as in SBER.csv"
        )
    return tickers[0], [Note(f"the instrument is {tickers[0]}, as the file is named")]
