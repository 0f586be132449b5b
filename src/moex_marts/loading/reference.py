"""The instruments, boards and splits that readers look up, this load's own included."""

from collections import defaultdict
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from moex_marts.database import Connection
from moex_marts.input_contract import SCHEMA
from moex_marts.project import read_seed

# Stored in this order before any other table is read.
REFERENCE_TABLES = ("boards", "instruments", "splits", "prices")
FUTURES_BOARDS = ("SPBFUT", "PSFUT", "RFUD")
# Until the single trading session, a futures trading day began on the evening before.
EVENING_FROM, SINGLE_SESSION_FROM = time(19), date(2026, 3, 23)
EVENING = "futures' times from 19:00 open their trading day, so they are dated the weekday before"


class Instrument(NamedTuple):
    instrument_type: str
    currency: str
    lot_size: Decimal | None
    quote_units: Decimal | None
    name: str | None


class Reference:
    """Reads everything at once: while rows are being copied, the connection takes no query."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        columns = ", ".join(Instrument._fields)
        rows = connection.execute(f"select instrument_id, {columns} from {SCHEMA}.instruments")
        self.instruments = {row[0]: Instrument(*row[1:]) for row in rows}
        self.types = {key: known.instrument_type for key, known in self.instruments.items()}
        self.trading_modes = self._by_board("boards", "trading_mode")
        self.board_currencies = self._by_board("board_currencies", "currency")
        # Each split's first day, and the new shares for an old one.
        self.splits: dict[str, dict[date, Decimal]] = defaultdict(dict)
        for instrument_id, day, before, after in connection.execute(
            "select instrument_id, effective_date, shares_before, shares_after"
            f" from {SCHEMA}.splits where shares_before > 0 and shares_after > 0"
        ):
            self.splits[instrument_id][day] = after / before

    def _by_board(self, seed: str, column: str) -> dict[str, str]:
        built_in = {row["board_id"]: row[column] for row in read_seed(seed)}
        own = f"select board_id, {column} from {SCHEMA}.boards where {column} is not null"
        return built_in | dict(self._connection.execute(own).fetchall())

    def face_values(self) -> dict[str, list[Decimal]]:
        """Every face value that a bond has had. Ask before giving the first row."""
        rows = self._connection.execute(
            f"select instrument_id, array_agg(distinct face_value) from {SCHEMA}.prices"
            " where face_value > 0 group by 1"
        )
        return dict(rows.fetchall())

    def is_future(self, instrument_id: str | None, board: str | None) -> bool:
        return board in FUTURES_BOARDS or self.types.get(instrument_id or "") == "future"


def opens_the_day(moment: datetime) -> bool:
    """Whether a future's time of day, set on its trading day, is of the evening before it."""
    return moment.time() >= EVENING_FROM and moment.date() < SINGLE_SESSION_FROM


def weekday_before(moment: datetime) -> datetime:
    return moment - timedelta(days={0: 3, 6: 2}.get(moment.weekday(), 1))
