"""ISS `securities` and the site's `rates` list: instruments, and the day before's prices."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import partial

from moex_marts.input_contract import input_table
from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import EXCHANGE_LIST, EXCHANGE_SNAPSHOT, Item, Note, Part, Row, Skip
from moex_marts.loading.readers import iss_boards
from moex_marts.loading.readers.records import Record, Records
from moex_marts.loading.reference import Reference
from moex_marts.loading.values.words import read_currency, read_text

NAMES = ["SECID", "SHORTNAME", "SECTYPE", "TYPENAME", "LOTSIZE", "PREVDATE", "ASSETCODE"]
INSTRUMENT_COLUMNS = [
    "instrument_id",
    "name",
    "instrument_type",
    "currency",
    "lot_size",
    "underlying_id",
]
PRICE_COLUMNS = [
    "trade_date",
    "instrument_id",
    "close_price",
    "last_price",
    "accrued_interest",
    "face_value",
]
_SECTYPES = {"12": "share", "D": "depositary_receipt", "9ABEFJ": "fund_unit", "345678C": "bond"}
_TYPES_BY_CODE = {code: kind for codes, kind in _SECTYPES.items() for code in codes}
# The first word found in TYPENAME decides.
_TYPES_BY_WORD = {
    "dr ": "depositary_receipt",
    "расписк": "depositary_receipt",
    "облигац": "bond",
    "офз": "bond",
    "пиф": "fund_unit",
    "etf": "fund_unit",
    "иностранные акции": "foreign_share",
    "акци": "share",
}
_TYPES_BY_BOARD = {"RFUD": "future", "CETS": "fx_pair"} | dict.fromkeys(
    iss_boards.INDEX_BOARDS, "index"
)


def read(grid: Grid, options: LoadOptions) -> list[Part]:
    is_list = grid.has("SECID", "TYPENAME")
    is_snapshot = grid.has("SECID", "BOARDID") and any(
        map(grid.has, ("SECTYPE", "LOTSIZE", "PREVDATE", "ASSETCODE", "CALCMODE"))
    )
    if not (is_list or is_snapshot):
        return []
    records = Records(grid, options, ungrouped=True)
    part = partial(Part, grid.place, "ISS securities")
    # The list knows only the chief board, not the currency that the user prices in.
    parts = [
        part(
            input_table("instruments"),
            INSTRUMENT_COLUMNS,
            partial(_instruments, records),
            stand_ins={} if is_snapshot else {"currency": None},
        )
    ]
    if grid.has("PREVDATE"):
        prices = partial(_prices, records)
        stand_ins = {"accrued_interest": None, "face_value": None}
        parts.append(part(input_table("prices"), PRICE_COLUMNS, prices, stand_ins=stand_ins))
    return parts


def _instruments(records: Records, reference: Reference) -> Iterator[Item]:
    if not records.grid.has("LOTSIZE") and not records.grid.has("ASSETCODE"):
        yield Note("the file has no lot sizes")
    yield from records.convert(partial(_instrument, reference))


def _prices(records: Records, reference: Reference) -> Iterator[Item]:
    if records.grid.has("ACCRUEDINT"):
        yield Note(
            "accrued interest is for SETTLEDATE: it stands in on PREVDATE until that day's "
            "history is loaded, and is left out where a bond settles in another currency"
        )
    yield from records.convert(partial(_price, reference))


def _type(record: Record, reference: Reference) -> str | None:
    name = record.text("TYPENAME").lower()
    known = reference.instruments.get(record.text("SECID"))
    kind = (
        _TYPES_BY_BOARD.get(iss_boards.board_of(record))
        or _TYPES_BY_CODE.get(record.text("SECTYPE").upper())
        or next((kind for word, kind in _TYPES_BY_WORD.items() if word in name), None)
        or ("bond" if record.text("ACCRUEDINT") else None)
        or (known.instrument_type if known else None)
    )
    # SECTYPE does not tell a foreign share from a Russian one.
    is_foreign = record.text("ISIN")[:2].upper() not in ("", "RU")
    return "foreign_share" if kind == "share" and is_foreign else kind


def _instrument(reference: Reference, record: Record) -> Row | Skip:
    instrument_id, kind = record.id("SECID"), _type(record, reference)
    if skip := iss_boards.off_main_board(record, reference):
        return skip
    if kind is None:
        return Skip("not a type of instrument that the marts cover")
    face_currency = record.optional(read_currency, "FACEUNIT")
    # A bond's price is a share of its face value, so its money is in that currency.
    currency = face_currency if kind == "bond" else iss_boards.settlement_currency(record)
    if currency is None:
        return Skip("the file does not give the currency")
    has_boards_by_currency = kind not in ("bond", "index") and record.text("BOARDID")
    is_known = has_boards_by_currency and instrument_id in reference.instruments
    if is_known and (skip := iss_boards.in_other_currency(record, instrument_id, reference)):
        return skip
    values = [
        instrument_id,
        record.optional(read_text, "SHORTNAME", "SECNAME", "NAME"),
        kind,
        currency,
        Decimal(1) if kind == "future" else record.price("LOTSIZE"),
        {"future": record.text("ASSETCODE") or None, "fx_pair": face_currency}.get(kind),
    ]
    # Of several snapshots, the latest describes the instrument.
    age = (date.max - (record.optional_day("PREVDATE") or date.min)).days
    source = EXCHANGE_SNAPSHOT if record.text("BOARDID") else EXCHANGE_LIST
    board = iss_boards.board_rank(record)
    return Row(record.line, values, f"{source}{board[0]}{age:07d}{board}")


def _price(reference: Reference, record: Record) -> Row | Skip:
    instrument_id, is_bond = record.id("SECID"), _type(record, reference) == "bond"
    if skip := iss_boards.off_main_board(record, reference):
        return skip
    if not is_bond and (skip := iss_boards.in_other_currency(record, instrument_id, reference)):
        return skip
    has_interest = is_bond and iss_boards.is_settled_in_face_currency(record)
    values = [
        record.price("PREVLEGALCLOSEPRICE"),
        record.price("PREVPRICE"),
        record.optional_number("ACCRUEDINT") if has_interest else None,
        record.price("FACEVALUE") if is_bond else None,
    ]
    day = record.optional_day("PREVDATE")
    if day is None or all(value is None for value in values):
        return Skip("no price")
    rank = EXCHANGE_SNAPSHOT + iss_boards.board_rank(record, day)
    return Row(record.line, [day, instrument_id, *values], rank)
