"""How many units a lot of a QUIK row holds."""

from decimal import Decimal

from moex_marts.loading.readers.records import Record
from moex_marts.loading.reference import Reference

INSTRUMENT = ("Код инструмента", "Код бумаги")
BOARD = "Код класса"
LOTS = ("Кол-во", "Количество")
FUTURES_BOARDS = ("SPBFUT", "PSFUT", "RFUD")
EQUITY_BOARDS = ("TQBR", "TQTF", "TQIF", "TQPI", "TQTD", "FQBR", "PSEQ", "PTEQ")
EQUITIES = ("share", "depositary_receipt", "fund_unit", "foreign_share")
KOPECK = Decimal("0.01")


def lot_size(record: Record, reference: Reference) -> Decimal:
    """The row's own evidence comes first: lot sizes change, and differ between boards."""
    board = record.text(BOARD).upper()
    mode = reference.trading_modes.get(board)
    known = reference.instruments.get(record.text(*INSTRUMENT))
    if board in FUTURES_BOARDS or mode == "odd_lot":
        return Decimal(1)
    if stated := record.price("Размер лота", "Лот"):
        return stated
    is_equity = known.instrument_type in EQUITIES if known else board in EQUITY_BOARDS
    if is_equity and (implied := _implied_by_value(record)):
        return implied
    if known is None:
        cause = "lots cannot become units: load this instrument, with its lot_size, too"
        raise record.fault(cause, *INSTRUMENT)
    if known.instrument_type != "bond" and known.lot_size not in (None, 1) and mode != "anonymous":
        cause = "this board's lot may differ from the instrument's; export the column Лот too"
        raise record.fault(cause, BOARD)
    return known.lot_size or Decimal(1)


def _implied_by_value(record: Record) -> Decimal | None:
    """The one whole lot size with which price × lots × size gives the row's value."""
    value, price = record.price("Объем"), record.price("Цена")
    if not value or not price or (per_unit := price * record.number(*LOTS)) < KOPECK:
        return None
    size = (value / per_unit).to_integral_value()
    return size if abs(size * per_unit - value) < KOPECK else None
