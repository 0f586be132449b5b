"""The instruments and boards that readers look up, this load's own included."""

import csv
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from moex_marts import paths
from moex_marts.database import Connection
from moex_marts.input_contract import SCHEMA

# Stored in this order before any other table is read.
REFERENCE_TABLES = ("boards", "instruments")


class Instrument(NamedTuple):
    instrument_type: str
    currency: str
    lot_size: Decimal | None


class Reference:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    @cached_property
    def instruments(self) -> dict[str, Instrument]:
        rows = self._connection.execute(
            f"select instrument_id, instrument_type, currency, lot_size from {SCHEMA}.instruments"
        )
        return {row[0]: Instrument(*row[1:]) for row in rows}

    @cached_property
    def trading_modes(self) -> dict[str, str]:
        with (paths.project_dir() / "seeds" / "boards.csv").open(encoding="utf-8") as seed:
            built_in = {row["board_id"]: row["trading_mode"] for row in csv.DictReader(seed)}
        own = self._connection.execute(f"select board_id, trading_mode from {SCHEMA}.boards")
        return built_in | {row[0]: row[1] for row in own}
