"""ISS `history`: daily results of shares, bonds, indices, currencies and futures."""

from collections.abc import Iterator
from functools import partial

from moex_marts.input_contract import input_table
from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import EXCHANGE, Item, Note, Part, Row, Skip
from moex_marts.loading.readers import iss_boards
from moex_marts.loading.readers.records import Record, Records
from moex_marts.loading.reference import Reference

NAMES = ["TRADEDATE", "SECID", "BOARDID", "CLOSE", "LEGALCLOSEPRICE", "SETTLEPRICE"]
COLUMNS = [
    "trade_date",
    "instrument_id",
    "close_price",
    "last_price",
    "accrued_interest",
    "face_value",
]
# TRADINGSESSION: the whole day, or failing that its main session.
SESSION_RANKS = {"": "0", "3": "0", "1": "1"}


def read(grid: Grid, options: LoadOptions) -> list[Part]:
    has_price = any(map(grid.has, ("CLOSE", "LEGALCLOSEPRICE", "SETTLEPRICE")))
    if not (grid.has("TRADEDATE", "SECID") and has_price):
        return []
    records = Records(grid, options, ungrouped=True)
    return [Part(grid.place, "ISS history", input_table("prices"), COLUMNS, partial(_all, records))]


def _all(records: Records, reference: Reference) -> Iterator[Item]:
    if records.grid.has("ACCINT", "FACEUNIT", "CURRENCYID"):
        yield Note("accrued interest is left out where a bond settles in another currency")
    yield from records.convert(partial(_price, records.grid, reference))


def _price(grid: Grid, reference: Reference, record: Record) -> Row | Skip:
    day, instrument_id = record.day("TRADEDATE"), record.id("SECID")
    known = reference.instruments.get(instrument_id)
    known_type = known.instrument_type if known else None
    is_bond = grid.has("ACCINT") or grid.has("MATDATE") or known_type == "bond"
    is_index = (
        iss_boards.board_of(record) in iss_boards.INDEX_BOARDS
        or grid.has("DIVISOR")
        or known_type == "index"
    )
    if skip := iss_boards.off_main_board(record, reference):
        return skip
    is_money = not (is_bond or is_index or grid.has("SETTLEPRICE"))
    if is_money and (skip := iss_boards.in_other_currency(record, instrument_id, reference)):
        return skip
    if (session := SESSION_RANKS.get(record.text("TRADINGSESSION"))) is None:
        return Skip("not the main session or the whole day")
    # CLOSE is the last trade. Only an index, which has no trades, closes with it.
    last = record.price("CLOSE")
    close = last if is_index else record.price("LEGALCLOSEPRICE", "SETTLEPRICE")
    has_interest = is_bond and iss_boards.is_settled_in_face_currency(record)
    values = [
        close,
        None if is_index else last,
        record.optional_number("ACCINT") if has_interest else None,
        record.price("FACEVALUE") if is_bond else None,
    ]
    if all(value is None for value in values):
        return Skip("no price")
    rank = EXCHANGE + session + iss_boards.board_rank(record, day)
    return Row(record.line, [day, instrument_id, *values], rank)
