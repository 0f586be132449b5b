"""Finam's quote files: <TICKER>;<PER>;<DATE>;<TIME>;<OPEN>;<HIGH>;<LOW>;<CLOSE>;<VOL>."""

import re
from collections.abc import Iterator
from datetime import timedelta

from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import VENDOR, Item, Note, Part, Row, Skip
from moex_marts.loading.problems import BadInput
from moex_marts.loading.readers import bars
from moex_marts.loading.readers.records import Record, Records, instrument_of
from moex_marts.loading.values.dates import Dates

NAMES = ["ticker", "per", "date", "time", "open", "high", "low", "close", "vol"]
DAILY, MINUTE = "D", "1"
TIME_IS_START = Note("<TIME> is taken as each minute's start; if it is the end: --candle-time end")


def read(grid: Grid, options: LoadOptions) -> list[Part]:
    if not grid.has("date", "close") or not (grid.has("per") or grid.has("time")):
        return []
    records = Records(grid, options)
    only, notes = ("", []) if grid.has("ticker") else instrument_of(grid, options)
    period = _period(grid)
    shift = timedelta(minutes=options.candle_time == "end")

    def bar(record: Record) -> Row | Skip:
        if record.text("per").upper() not in ("", period):
            raise record.fault("the file mixes periods; split it", "per")
        instrument_id, day = only or record.id("ticker"), record.day("date")
        if period == DAILY:
            return bars.daily_row(record, instrument_id, day, VENDOR)
        start = record.required(lambda text: Dates().read_timestamp(_clock(text), day), "time")
        return bars.minute_row(record, instrument_id, start - shift, VENDOR)

    def items(_: object) -> Iterator[Item]:
        yield from notes
        if period == DAILY or options.candle_time is None:
            yield bars.STAND_IN if period == DAILY else TIME_IS_START
        yield from records.convert(bar)

    return [(bars.daily_part if period == DAILY else bars.minute_part)(grid, "Finam quotes", items)]


def _period(grid: Grid) -> str:
    if (position := grid.position("per")) is None:
        raise BadInput("without <PER> the file does not tell its interval; export it with <PER>")
    period = next(filter(None, grid.cells_of([position])), DAILY).upper()
    if period not in (DAILY, MINUTE):
        raise BadInput(bars.OTHER_INTERVAL, column="<PER>", value=period)
    return period


def _clock(text: str) -> str:
    """100500 or 1005. A spreadsheet drops the first zero of 095900."""
    if not re.fullmatch("[0-9]{3,6}", text):
        return text
    digits = text.zfill(6 if len(text) > 4 else 4)
    return ":".join(digits[i : i + 2] for i in range(0, len(digits), 2))
