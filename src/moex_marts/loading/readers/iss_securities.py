"""ISS `securities`, the site's `rates` list and the listing: instruments, and their last prices."""

from datetime import date
from decimal import Decimal

from moex_marts.loading.parts import EXCHANGE_LIST, EXCHANGE_SNAPSHOT, Part, Row, Skip
from moex_marts.loading.readers import iss_boards
from moex_marts.loading.readers.records import Record, Records, storable
from moex_marts.loading.values.words import ROUBLE, named_currency, read_currency, read_text

INSTRUMENTS = "instrument_id name instrument_type currency lot_size underlying_id quote_units"
PRICES = "trade_date instrument_id close_price last_price accrued_interest face_value point_value"
TICKER = ("SECID", "TRADE_CODE")
NO_LOTS = "the file has no lot sizes"
_SECTYPES = {"12": "share", "D": "depositary_receipt", "9ABEFJ": "fund_unit", "345678C": "bond"}
_TYPES_BY_CODE = {code: kind for codes, kind in _SECTYPES.items() for code in codes}
# The first word found in the name of the type decides.
_TYPES_BY_WORD = {
    "dr ": "depositary_receipt",
    "расписк": "depositary_receipt",
    "облигац": "bond",
    "офз": "bond",
    "пиф": "fund_unit",
    "паи": "fund_unit",
    "пай": "fund_unit",
    "etf": "fund_unit",
    "иностранные акции": "foreign_share",
    "акци": "share",
}
_TYPES_BY_BOARD = {"RFUD": "future", "CETS": "fx_pair"} | dict.fromkeys(
    iss_boards.INDEX_BOARDS, "index"
)


def snapshot(records: Records) -> list[Part]:
    grid, name = records.grid, "ISS securities"
    notes = [] if grid.has_any("LOTSIZE", "ASSETCODE") else [NO_LOTS]
    parts = [records.part(name, "instruments", INSTRUMENTS, _instrument, *notes)]
    if grid.has_any("PREVDATE", "STEPPRICE"):
        stand_ins = dict.fromkeys(("accrued_interest", "face_value"))
        parts.append(records.part(name, "prices", PRICES, _price, stand_ins=stand_ins))
    return parts


def listing(records: Records) -> list[Part]:
    """A list does not know the currency that the user prices in. The listing names only issuers."""
    is_listing = records.grid.has("TRADE_CODE")
    name = "exchange's listing" if is_listing else "ISS securities"
    stand_ins = dict.fromkeys(("currency", "name") if is_listing else ("currency",))
    notes = [] if records.grid.has("LOTSIZE") else [NO_LOTS]
    return [
        records.part(name, "instruments", INSTRUMENTS, _instrument, *notes, stand_ins=stand_ins)
    ]


def _type(record: Record) -> str | None:
    name = " ".join(map(record.text, ("TYPENAME", "SUPERTYPE", "INSTRUMENT_TYPE"))).lower()
    kind = (
        _TYPES_BY_BOARD.get(iss_boards.board_of(record))
        or _TYPES_BY_CODE.get(record.text("SECTYPE").upper())
        or next((kind for word, kind in _TYPES_BY_WORD.items() if word in name), None)
        or ("bond" if record.text("ACCRUEDINT") else None)
        or record.reference.types.get(record.text(*TICKER))
    )
    # SECTYPE does not tell a foreign share from a Russian one.
    is_foreign = record.text("ISIN")[:2].upper() not in ("", "RU")
    return "foreign_share" if kind == "share" and is_foreign else kind


def _instrument(record: Record) -> Row | Skip:
    if not record.text(*TICKER):
        return Skip("no ticker")
    instrument_id, kind = record.id(*TICKER), _type(record)
    if skip := iss_boards.off_main_board(record):
        return skip
    if kind is None:
        return Skip("not a type of instrument that the marts cover")
    face_currency = record.optional(read_currency, "FACEUNIT")
    # A bond's price is a share of its face value, so its money is in that currency.
    if kind == "bond":
        currency = face_currency or named_currency(record.text("CURRENCY"))
    elif record.text("TRADE_CODE"):
        record.note("the listing has no boards, so all but bonds are taken to trade in roubles")
        currency = ROUBLE
    else:
        currency = iss_boards.settlement_currency(record)
    if currency is None:
        return Skip("the file does not give the currency")
    has_boards_by_currency = kind not in ("bond", "index") and record.text("BOARDID")
    is_known = has_boards_by_currency and instrument_id in record.reference.instruments
    if is_known and (skip := iss_boards.in_other_currency(record, instrument_id)):
        return skip
    values = [
        instrument_id,
        record.optional(read_text, "SHORTNAME", "SECNAME", "NAME", "EMITENT_FULL_NAME"),
        kind,
        currency,
        Decimal(1) if kind == "future" else record.price("LOTSIZE"),
        {"future": record.text("ASSETCODE") or None, "fx_pair": face_currency}.get(kind),
        record.price("FACEVALUE") if kind == "fx_pair" else None,
    ]
    # Of several snapshots, the latest describes the instrument.
    age = (date.max - (record.optional_day("PREVDATE", "IMTIME", "DATESTAMP") or date.min)).days
    source = EXCHANGE_SNAPSHOT if record.text("BOARDID") else EXCHANGE_LIST
    board = iss_boards.board_rank(record)
    return Row(record.line, values, f"{source}{board[0]}{age:07d}{board}")


def _price(record: Record) -> Row | Skip:
    instrument_id, kind = record.id("SECID"), _type(record)
    if skip := iss_boards.off_main_board(record):
        return skip
    is_bond, is_future = kind == "bond", kind == "future"
    if not (is_bond or is_future) and (skip := iss_boards.in_other_currency(record, instrument_id)):
        return skip
    day = record.optional_day("PREVDATE")
    step, step_value = record.price("MINSTEP"), record.price("STEPPRICE") if is_future else None
    values = [
        record.price("PREVLEGALCLOSEPRICE") if day else None,
        record.price("PREVPRICE") if day else None,
        iss_boards.accrued_interest(record, "ACCRUEDINT") if is_bond else None,
        record.price("FACEVALUE") if is_bond else None,
        storable(step_value / step) if step and step_value else None,
    ]
    if record.text("ACCRUEDINT"):
        record.note("accrued interest is for SETTLEDATE; it stands in until PREVDATE has history")
    if is_future and not day:
        # Futures have no PREVDATE. A step's value is that of the last clearing, at IMTIME.
        record.note("futures give only their point value here; their prices are in `history`")
        if not (day := record.optional_day("IMTIME") or record.options.day):
            return Skip("the point value has no date; give it with --date")
    if day is None or all(value is None for value in values):
        return Skip("no price")
    rank = EXCHANGE_SNAPSHOT + iss_boards.board_rank(record, day)
    return Row(record.line, [day, instrument_id, *values], rank)
