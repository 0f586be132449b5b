"""ISS `candles`, and daily bars that a script has saved from them."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import islice, pairwise

from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import EXCHANGE_CANDLES, SAVED_BARS, Item, Part, Row, Skip
from moex_marts.loading.problems import BadInput
from moex_marts.loading.readers import bars, iss_boards
from moex_marts.loading.readers.records import Record, Records, instrument_of
from moex_marts.loading.reference import Reference

NAMES = ["open", "close", "high", "low", "begin", "end", "date", "volume"]
TICKER = ("secid", "ticker")
START = ("begin", "date")
MINUTE, DAY = timedelta(minutes=1), timedelta(days=1)
SAMPLED_BARS = 2000


def read(grid: Grid, options: LoadOptions) -> list[Part]:
    if not (grid.has("high", "low", "close") and any(map(grid.has, START))) or grid.has("time"):
        return []
    records = Records(grid, options, ungrouped=grid.has("begin"))
    only, notes = ("", []) if any(map(grid.has, TICKER)) else instrument_of(grid, options)
    is_daily = _interval(records) == DAY
    rank = EXCHANGE_CANDLES if grid.has("begin") else SAVED_BARS

    def bar(record: Record, reference: Reference) -> Row | Skip:
        instrument_id, (start, end) = only or record.id(*TICKER), _span(record)
        if (end or start) - start >= (DAY if is_daily else MINUTE):
            raise record.fault(bars.OTHER_INTERVAL, "end")
        if is_daily and start.time() != time():
            raise record.fault("a bar within a day, among daily ones", *START)
        if skip := iss_boards.off_main_board(record, reference):
            return skip
        if is_daily:
            return bars.daily_row(record, instrument_id, start.date(), rank)
        return bars.minute_row(record, instrument_id, start, rank)

    def items(reference: Reference) -> Iterator[Item]:
        yield from [*notes, bars.STAND_IN] if is_daily else notes
        yield from records.convert(lambda record: bar(record, reference))

    name = "ISS candles" if grid.has("begin") else "saved bars"
    return [(bars.daily_part if is_daily else bars.minute_part)(grid, name, items)]


def _span(record: Record) -> tuple[datetime, datetime | None]:
    return record.moment(*START), record.moment("end") if record.text("end") else None


def _interval(records: Records) -> timedelta:
    """The file does not name its interval: it shows in the bars' lengths, or else their steps."""
    items = records.convert(lambda record: Row(record.line, _span(record)))
    spans = [item.values for item in islice(items, SAMPLED_BARS) if isinstance(item, Row)]
    starts = sorted({start for start, _ in spans})
    interval = DAY if all(start.time() == time() for start in starts) else MINUTE
    lengths = [end - start for start, end in spans if end]
    steps = [later - earlier for earlier, later in pairwise(starts)]
    # Friday and Monday are next to each other.
    longest_step = 4 * DAY if interval == DAY else MINUTE
    if max(lengths) >= interval if lengths else min(steps, default=interval) > longest_step:
        raise BadInput(bars.OTHER_INTERVAL)
    return interval
