"""How many units a lot of a QUIK row holds."""

from decimal import Decimal

from moex_marts.loading.readers.records import Record

INSTRUMENT = ("Код инструмента", "Код бумаги")
BOARD = "Код класса"
LOTS = ("Кол-во", "Количество")
EQUITY_BOARDS = ("TQBR", "TQTF", "TQIF", "TQPI", "TQTD", "FQBR", "PSEQ", "PTEQ")
EQUITIES = ("share", "depositary_receipt", "fund_unit", "foreign_share")
KOPECK = Decimal("0.01")


def lot_size(record: Record) -> Decimal:
    """The row's own evidence comes first: lot sizes change, and differ between boards."""
    board, reference = record.text(BOARD).upper(), record.reference
    mode = reference.trading_modes.get(board)
    known = reference.instruments.get(record.text(*INSTRUMENT))
    if reference.is_derivative(record.text(*INSTRUMENT), board) or mode == "odd_lot":
        return Decimal(1)
    if stated := record.price("Размер лота", "Лот"):
        return stated
    is_equity = known.instrument_type in EQUITIES if known else board in EQUITY_BOARDS
    if is_equity and (implied := _implied_by_value(record)):
        return implied
    if known and known.lot_size is None and known.instrument_type == "bond":
        record.note("a lot of a bond that has no lot_size is taken to be one bond")
        return Decimal(1)
    if known is None or not known.lot_size:
        cause = "the lot is unknown: load this instrument's lot_size, or export the column Лот"
        raise record.fault(cause, *INSTRUMENT)
    if known.instrument_type != "bond" and known.lot_size != 1 and mode != "anonymous":
        cause = "this board's lot may differ from the instrument's; export the column Лот too"
        raise record.fault(cause, BOARD)
    return known.lot_size


def _implied_by_value(record: Record) -> Decimal | None:
    """The one whole lot size with which price × lots × size gives the row's value."""
    value, price = record.price("Объем"), record.price("Цена")
    if not value or not price or (per_unit := price * record.number(*LOTS)) < KOPECK:
        return None
    size = (value / per_unit).to_integral_value()
    return size if abs(size * per_unit - value) < KOPECK else None
