"""QUIK's tables of trades and of orders, exported with their Russian headers."""

from collections.abc import Callable, Collection, Iterator
from datetime import date, datetime
from functools import partial

from moex_marts.input_contract import input_table
from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import Item, Note, Part, Row
from moex_marts.loading.problems import BadInput
from moex_marts.loading.readers.quik_lots import BOARD, FUTURES_BOARDS, INSTRUMENT, LOTS, lot_size
from moex_marts.loading.readers.records import Record, Records
from moex_marts.loading.reference import Reference
from moex_marts.loading.values.words import read_board, read_choice

NUMBER = ("Номер", "Номер сделки", "Номер заявки")
DAY = ("Дата торгов", "Дата сделки", "Выставлена (дата)", "Дата")
# An evening session belongs to the next trading day, so the clock may have a date of its own.
CLOCK_DAY = DAY[1:]
CLOCK = ("Выставлена (время)", "Время")
CLIENT, SIDE, PRICE, STATE, REST = "Код клиента", "Операция", "Цена", "Состояние", "Остаток"
NAMES = [*NUMBER, *DAY, *CLOCK, *INSTRUMENT, *LOTS, BOARD, CLIENT, SIDE, PRICE, STATE, REST]
STATES = ("Активна", "Исполнена", "Снята")
EVENING = Note(
    "without the column Дата сделки, futures trades of an evening session that opens the "
    "trading day are ordered at its end"
)
ToItem = Callable[[Record, date, Reference], Row | None]


def read(grid: Grid, options: LoadOptions) -> list[Part]:
    if not grid.has(SIDE) or not any(map(grid.has, (*NUMBER, *INSTRUMENT))):
        return []
    is_orders = grid.has(CLOCK[0]) or grid.has(REST) or _has_any(grid, STATE, STATES)
    _check_header(grid, options)
    records = Records(grid, options)
    has_clock_day = any(map(grid.has, CLOCK_DAY))

    def part(table: str, columns: str, to_item: ToItem, removes: bool = False) -> Part:
        def items(reference: Reference) -> Iterator[Item]:
            if table == "trades" and not has_clock_day and _has_any(grid, BOARD, FUTURES_BOARDS):
                yield EVENING
            yield from records.convert(lambda r: to_item(r, _day(r, options), reference))

        name = "QUIK orders" if is_orders else "QUIK trades"
        return Part(grid.place, name, input_table(table), columns.split(), items, removes=removes)

    shared = "client_id instrument_id side quantity price"
    if not is_orders:
        return [part("trades", f"trade_date trade_id {shared} board_id traded_at", _whole_row)]
    parts = [part("orders", f"trade_date order_id {shared} board_id placed_at", _whole_order)]
    if grid.has(STATE, REST):
        parts.append(part("open_orders", f"as_of_date order_id {shared}", _open_order))
        parts.append(part("open_orders", "as_of_date order_id", _ended_order, removes=True))
    return parts


def _has_any(grid: Grid, column: str, values: Collection[str]) -> bool:
    position, wanted = grid.position(column), {value.upper() for value in values}
    return position is not None and any(c.upper() in wanted for c in grid.cells_of([position]))


def _check_header(grid: Grid, options: LoadOptions) -> None:
    needed = (NUMBER, INSTRUMENT, (BOARD,), (CLIENT, "Счет"), LOTS, (PRICE,))
    if missing := [names[0] for names in needed if not any(map(grid.has, names))]:
        raise BadInput(f"the QUIK export needs the columns: {', '.join(missing)}", grid.header_line)
    if not any(map(grid.has, DAY)) and options.day is None:
        raise BadInput("the QUIK export has no date column; give its trading day with --date")


def _day(record: Record, options: LoadOptions) -> date:
    return options.day if options.day and not record.text(*DAY) else record.day(*DAY)


def _moment(record: Record, day: date) -> datetime | None:
    if not record.text(*CLOCK):
        return None
    return record.moment(*CLOCK, on=record.optional_day(*CLOCK_DAY) or day)


def _shared(record: Record, reference: Reference, lots: tuple[str, ...]) -> list[object]:
    # On the futures market the account is the client.
    is_future = record.text(BOARD).upper() in FUTURES_BOARDS
    return [
        record.id(CLIENT, "Счет") if is_future else record.id(CLIENT),
        record.id(*INSTRUMENT),
        record.required(partial(read_choice, accepted=("buy", "sell")), SIDE),
        record.number(*lots) * lot_size(record, reference),
    ]


def _whole_row(record: Record, day: date, reference: Reference, *, is_order: bool = False) -> Row:
    number = record.serial(NUMBER[0], NUMBER[2 if is_order else 1])
    # A market order has a price of 0.
    price = record.price(PRICE) if is_order else record.number(PRICE)
    where_and_when = [record.required(read_board, BOARD), _moment(record, day)]
    return Row(
        record.line, [day, number, *_shared(record, reference, LOTS), price, *where_and_when]
    )


_whole_order = partial(_whole_row, is_order=True)


def _is_active(record: Record) -> bool:
    return record.required(partial(read_choice, accepted=STATES), STATE) == STATES[0]


def _open_order(record: Record, day: date, reference: Reference) -> Row | None:
    if not _is_active(record):
        return None
    key = [day, record.serial(NUMBER[0], NUMBER[2])]
    return Row(record.line, [*key, *_shared(record, reference, (REST,)), record.price(PRICE)])


def _ended_order(record: Record, day: date, _: Reference) -> Row | None:
    """An earlier export of the same day may have shown it as open."""
    key = [day, record.serial(NUMBER[0], NUMBER[2])]
    return None if _is_active(record) else Row(record.line, key)
