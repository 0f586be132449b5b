"""Which of the boards in an exchange's file gives an instrument's prices."""

from datetime import date
from decimal import Decimal

from moex_marts.loading.parts import Skip
from moex_marts.loading.readers.records import Record
from moex_marts.loading.values.words import ROUBLE, read_currency

INDEX_BOARDS = ("SNDX", "RTSI", "INAV", "MMIX", "SDII", "AGRO", "INPF", "GNDX", "FIXI")
# Anonymous, but not the main order book: large blocks, fixings and closed side markets.
_SIDE_BOARDS = "TQDP EQDP TQDB TQDU SDBP FIXS WAPS EQCC STMR SDMR CLMR"
# Until this day shares traded mainly on the EQ boards, with the T+ boards beside them.
_T_PLUS_FROM = date(2013, 9, 2)


def board_of(record: Record) -> str:
    return record.text("BOARDID", "PRIMARY_BOARDID", "board").upper()


def off_main_board(record: Record) -> Skip | None:
    board, reference = board_of(record), record.reference
    if not board or board in INDEX_BOARDS:
        return None
    if board not in reference.trading_modes:
        return Skip(f"board {board} is unknown; add it to `boards`")
    is_main = reference.trading_modes[board] == "anonymous" and board not in _SIDE_BOARDS.split()
    return None if is_main else Skip("not the main anonymous board")


def settlement_currency(record: Record) -> str | None:
    board = board_of(record)
    currency = ROUBLE if board in ("RFUD", "ROPD") else record.reference.board_currencies.get(board)
    return currency or record.optional(read_currency, "CURRENCYID")


def in_other_currency(record: Record, instrument_id: str) -> Skip | None:
    """A fund trades in roubles on one board and in dollars on another; it has one price."""
    known = record.reference.instruments.get(instrument_id)
    currency = settlement_currency(record)
    if currency in (None, known.currency if known else ROUBLE):
        return None
    if known:
        return Skip("quoted in another currency than the instrument's")
    return Skip(f"quoted in {currency}; load the instrument, with that currency, first")


def accrued_interest(record: Record, column: str) -> Decimal | None:
    """The exchange gives it in the currency of settlement; we keep it in that of the face value."""
    face = record.optional(read_currency, "FACEUNIT")
    settlement = record.optional(read_currency, "CURRENCYID") or settlement_currency(record)
    if face and settlement and face != settlement:
        record.note("accrued interest is left out where a bond settles in another currency")
        return None
    return record.optional_number(column)


def board_rank(record: Record, day: date | None = None) -> str:
    """Orders the main boards of one instrument: roubles first, then the day's chief one."""
    board = board_of(record)
    is_foreign = settlement_currency(record) not in (None, ROUBLE)
    is_lesser = board.startswith("EQ") != (day is not None and day < _T_PLUS_FROM)
    return f"{is_foreign:d}{is_lesser:d}{board}"
