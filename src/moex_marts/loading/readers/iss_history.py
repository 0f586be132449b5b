"""ISS `history`: daily results of shares, bonds, indices, currencies and futures."""

from moex_marts.loading.parts import EXCHANGE, Part, Row, Skip
from moex_marts.loading.readers import iss_boards
from moex_marts.loading.readers.records import Record, Records

COLUMNS = "trade_date instrument_id close_price last_price accrued_interest face_value"
OFFICIAL_CLOSE = ("LEGALCLOSEPRICE", "SETTLEPRICE")
# TRADINGSESSION: the whole day, or failing that its main session.
SESSION_RANKS = {"": "0", "3": "0", "1": "1"}


def history(records: Records) -> list[Part]:
    grid = records.grid
    has_indices = grid.has("DIVISOR") or next(grid.column("BOARDID"), "") in iss_boards.INDEX_BOARDS
    # Currencies have no official close, and a script may have left a share's out.
    stands_in = not has_indices and not grid.has_any(*OFFICIAL_CLOSE)

    def price(record: Record) -> Row | Skip:
        day, instrument_id = record.day("TRADEDATE"), record.instrument("SECID")
        kind = record.reference.types.get(instrument_id)
        is_bond = grid.has_any("ACCINT", "MATDATE") or kind == "bond"
        is_index = has_indices or iss_boards.board_of(record) in iss_boards.INDEX_BOARDS
        is_money = not (is_bond or is_index or kind == "index" or grid.has("SETTLEPRICE"))
        if skip := iss_boards.off_main_board(record):
            return skip
        if is_money and (skip := iss_boards.in_other_currency(record, instrument_id)):
            return skip
        if (session := SESSION_RANKS.get(record.text("TRADINGSESSION"))) is None:
            return Skip("not the main session or the whole day")
        # CLOSE is the last trade. An index, which has no trades, closes with it.
        last = record.price("CLOSE")
        values = [
            last if is_index or stands_in else record.price(*OFFICIAL_CLOSE),
            None if is_index else last,
            iss_boards.accrued_interest(record, "ACCINT") if is_bond else None,
            record.price("FACEVALUE") if is_bond else None,
        ]
        if all(value is None for value in values):
            return Skip("no price")
        rank = EXCHANGE + session + iss_boards.board_rank(record, day)
        return Row(record.line, [day, instrument_id, *values], rank)

    notes = ["the file has no official close, so CLOSE stands in for it"] * stands_in
    notes += ["history has no point values; they come from `securities`"] * grid.has("SETTLEPRICE")
    stand_ins = {"close_price": "last_price"} if stands_in else {}
    return [records.part("ISS history", "prices", COLUMNS, price, *notes, stand_ins=stand_ins)]
