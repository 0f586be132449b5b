"""What the user can tell a load that the files do not."""

from dataclasses import dataclass, field
from datetime import date

from moex_marts.loading.mapping import ColumnMapping


@dataclass(frozen=True)
class LoadOptions:
    table: str | None = None
    encoding: str | None = None
    decimal: str | None = None  # "comma" or "point"
    date_order: str | None = None  # "dmy", "mdy" or "ymd"
    day: date | None = None
    instrument: str | None = None
    horizon_days: int | None = None
    candle_time: str | None = None  # "start" or "end"
    dry_run: bool = False
    replace: bool = False
    adjusted: bool = False
    mapping: ColumnMapping = field(default_factory=ColumnMapping)
