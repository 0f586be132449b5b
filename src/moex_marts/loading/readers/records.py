"""The rows of another program's file, with their cells read by name."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import cache, cached_property, partial
from typing import Any, TypeVar

from moex_marts.dbt_project.input_contract import input_table
from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import CleanLines, Item, Note, Part, Row, Skip
from moex_marts.loading.problems import BadInput, BadValue
from moex_marts.loading.reference import EVENING, Reference, weekday_before
from moex_marts.loading.values import words
from moex_marts.loading.values.dates import Dates
from moex_marts.loading.values.numbers import Numbers

T = TypeVar("T")
TICKERS = ("secid", "ticker", "symbol", "instrument_id", "тикер")
_NO_DATE = ("0000-00-00", "00.00.0000")
_TICKER = re.compile(r"[A-Z][A-Z0-9]{2,11}|T|[A-Z][a-z][FGHJKMNQUVXZ][0-9]")
_NOT_TICKERS = ("ISS", "CSV", "FINAM", "TQBR", "TQTF", "TQOB", "TQCB", "RFUD", "CETS", "SNDX")


Conversion = Callable[["Record"], Item | list[Row] | None]


class Records:
    """A grid, with the way it writes numbers and dates. See `read_ungrouped` for `ungrouped`."""

    reference: Reference

    def __init__(
        self, grid: Grid, options: LoadOptions, *, ungrouped: bool = False, is_series: bool = False
    ) -> None:
        self.grid, self.options = grid, options
        # A plain table may have passed through a spreadsheet, which groups thousands.
        self.ungrouped = ungrouped and (bool(grid.block) or grid.header_line is None)
        self.numbers = Numbers(options.decimal, partial(grid.cells_of, range(len(grid.header))))
        self.dates = cache(partial(self._dates_of, is_series))
        self.position = cache(grid.position)
        self.notes: dict[str, None] = {}
        self.applied: set[str] = set()
        # Runs before the first row, while the database can still be asked.
        self.prepare: Callable[[Reference], None] = lambda _: None

    def part(
        self, name: str, table: str, columns: str, to_item: Conversion, *notes: str, **traits: Any
    ) -> Part:
        def read(reference: Reference) -> Iterator[Item]:
            self.reference, self.notes = reference, dict.fromkeys(notes)
            self.prepare(reference)
            yield from self.convert(to_item)
            yield from map(Note, self.notes)

        traits["applies"] = self.applied
        return Part(self.grid.place, name, input_table(table), columns.split(), read, **traits)

    def convert(self, to_item: Conversion) -> Iterator[Item]:
        for row in self.grid.rows():
            if isinstance(row, Skip | BadInput | CleanLines):
                yield row
                continue
            try:
                item = to_item(Record(self, *row))
            except BadInput as fault:
                if fault.line != row[0]:
                    raise
                item = fault
            if isinstance(item, list):
                yield from item
            elif item is not None:
                yield item

    def survey(self, read: Callable[["Record"], T]) -> Iterator[T]:
        """A look at the rows beforehand. Their faults are told when they are read in earnest."""
        items = self.convert(lambda record: Row(record.line, [read(record)]))
        return (item.values[0] for item in items if isinstance(item, Row))

    @cached_property
    def given_instrument(self) -> str:
        """The instrument of a file that does not name it: the option's, or the one in its name."""
        pieces = re.split(r"[^A-Za-z0-9]+", self.grid.file_stem)
        tickers = [p for p in pieces if _TICKER.fullmatch(p) and p not in _NOT_TICKERS]
        named, given = tickers[0] if len(tickers) == 1 else None, self.options.instrument
        if given and named and named not in given.split("_"):
            if named in self.reference.instruments:
                raise BadInput(f"the file is named after {named}, but --instrument is {given}")
            self.notes[f"the instrument is {given}, though the file is named after {named}"] = None
        elif named and not given:
            self.notes[f"the instrument is {named}, as the file is named"] = None
        if not (instrument_id := given or named):
            raise BadInput(
                "the file does not say which instrument it is for; give it with --instrument, "
                "or name the file after it, as in SBER.csv"
            )
        self.applied.add("instrument")
        return instrument_id

    def _dates_of(self, is_series: bool, position: int | None) -> Dates:
        positions = [] if position is None else [position]
        return Dates(self.options.date_order, partial(self.grid.cells_of, positions), is_series)


class Record:
    """Each method takes the names that a column may have, and reads the first that is filled."""

    def __init__(self, records: Records, line: int, cells: list[str]) -> None:
        self._records = records
        self._cells = cells
        self.line, self.options = line, records.options

    @property
    def reference(self) -> Reference:
        return self._records.reference

    def note(self, text: str) -> None:
        """Said once for the file."""
        self._records.notes[text] = None

    def apply(self, option: str) -> None:
        """Say that an option has been used, or that the file agrees with it."""
        self._records.applied.add(option)

    def instrument(self) -> str:
        """What the file says beats the option, and that beats the file's name."""
        if self._find(TICKERS)[0] is None:
            return self._records.given_instrument
        if self.options.instrument == (instrument_id := self.id(*TICKERS)):
            self.apply("instrument")
        elif self.options.instrument:
            self.note("--instrument does not apply: the file names its own instruments")
        return instrument_id

    def evening_before(self, moment: datetime) -> datetime:
        self.note(EVENING)
        return weekday_before(moment)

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
        return self.required(partial(self._number, names, False), *names)

    def quantity(self, instrument_id: str | None, *names: str) -> Decimal:
        """With no instrument, it is a number of lots."""
        is_whole = not self.reference.comes_in_fractions(instrument_id)
        return self.required(partial(self._number, names, is_whole), *names)

    def optional_number(self, *names: str) -> Decimal | None:
        return self.number(*names) if self.text(*names) else None

    def price(self, *names: str) -> Decimal | None:
        """Market files write 0 for no price."""
        return self.optional_number(*names) or None

    def day(self, *names: str) -> date:
        return self.required(self._dates(names).read_date, *names)

    def optional_day(self, *names: str) -> date | None:
        return self.day(*names) if self.text(*names)[:10] not in ("", *_NO_DATE) else None

    def moment(self, *names: str, on: date | None = None) -> datetime:
        return self.required(partial(self._dates(names).read_timestamp, on=on), *names)

    def fault(self, cause: str, *names: str) -> BadInput:
        return BadInput(cause, self.line, self._column(names), self.text(*names))

    def _column(self, names: tuple[str, ...]) -> str:
        position = self._find(names)[0]
        return names[0] if position is None else self._records.grid.header[position]

    def _number(self, names: tuple[str, ...], is_whole: bool, text: str) -> Decimal:
        if self._records.ungrouped:
            return read_ungrouped(text)
        numbers = self._records.numbers
        value = numbers.read(text)
        if numbers.guesses and (
            note := numbers.note_on(self._column(names), text, is_whole=is_whole)
        ):
            self.note(note)
        return value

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


def storable(value: Decimal) -> Decimal:
    """A quotient, cut to the ten decimal places that an amount may have on Spark."""
    return Decimal(f"{value:.10f}".rstrip("0"))
