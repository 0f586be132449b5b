"""What a reader makes of a file: for each table that it feeds, a stream of rows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

from moex_marts.dbt_project.input_contract import Table
from moex_marts.loading.problems import BadInput, Place
from moex_marts.loading.reference import Reference

# Where sources in one load give the same value differently, the lowest rank wins. Rows of equal
# rank must agree. A reader may append to its rank, to order its own rows.
OWN = "0"
EXCHANGE = "1"
EXCHANGE_SNAPSHOT = "2"
EXCHANGE_LIST = "3"
IMPLIED = "9"
BARS = {"ISS candles": "4", "Finam quotes": "5", "saved bars": "6"}


class Turn(IntEnum):
    """When a part is read, and so which rows of the same load it can look up."""

    FIRST = 0
    AFTER_ITS_TABLE = 1
    AFTER_REFERENCE_TABLES = 2


class Row(NamedTuple):
    line: int
    values: Sequence[Any]
    rank: str = OWN


class CleanLines(NamedTuple):
    """Whole lines of a file that COPY can take as they are."""

    first_line: int
    text: str


class Skip(NamedTuple):
    """A row that is left out on purpose, and counted."""

    reason: str


class Note(NamedTuple):
    text: str


Item = Row | CleanLines | Skip | Note | BadInput


@dataclass(frozen=True, eq=False)
class Part:
    place: Place
    format: str
    table: Table
    columns: Sequence[str]
    # Opens the file anew at each call.
    read: Callable[[Reference], Iterable[Item]]
    delimiter: str = ","
    # Whether an empty cell clears the stored value. In market data it only means "not given".
    clears: bool = False
    # Columns whose values only fill a gap. Each maps to the column that it copies, if any:
    # while the two are stored equal, the stand-in follows its original.
    stand_ins: Mapping[str, str | None] = field(default_factory=dict)
    # The rows are keys that the file shows to be gone.
    removes: bool = False
    turn: Turn = Turn.FIRST
    # The options that its reader has applied. It is complete when the part has been read.
    applies: set[str] = field(default_factory=set)
