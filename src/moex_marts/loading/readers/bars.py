"""Where bars go, whoever made them: a day's to `prices`, a minute's to `candles`."""

from collections.abc import Callable, Iterable
from datetime import date, datetime

from moex_marts.input_contract import input_table
from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.parts import Item, Note, Part, Row, Skip
from moex_marts.loading.readers.records import Record
from moex_marts.loading.reference import Reference

OTHER_INTERVAL = "only one-minute and daily bars can be loaded; download those"
STAND_IN = Note("a bar closes with the last trade; it stands in where there is no official close")
Items = Callable[[Reference], Iterable[Item]]


def daily_part(grid: Grid, name: str, items: Items) -> Part:
    return Part(
        grid.place,
        name,
        input_table("prices"),
        ["trade_date", "instrument_id", "close_price", "last_price"],
        items,
        stand_ins={"close_price": "last_price"},
    )


def daily_row(record: Record, instrument_id: str, day: date, rank: str) -> Row | Skip:
    close = record.price("close")
    return Row(record.line, [day, instrument_id, close, close], rank) if close else Skip("no price")


def minute_part(grid: Grid, name: str, items: Items) -> Part:
    columns = ["instrument_id", "started_at", "open_price", "high_price", "low_price"]
    return Part(grid.place, name, input_table("candles"), [*columns, "close_price"], items)


def minute_row(record: Record, instrument_id: str, start: datetime, rank: str) -> Row | Skip:
    prices = [record.price(name) for name in ("open", "high", "low", "close")]
    if None in prices[1:3]:
        return Skip("no price")
    return Row(record.line, [instrument_id, start, *prices], rank)
