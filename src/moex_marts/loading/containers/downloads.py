"""The folders that `fetch` writes: one for each download, under one for what was asked.

Their names travel with the files, so a copy on a closed network loads as the original does.
"""

import re
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path

PREFIX = "fetched-"
_NAME = re.compile(PREFIX + r"([0-9]{8})T[0-9]{6}\.[0-9]{6}")


def name_for(moment: datetime) -> str:
    return f"{PREFIX}{moment:%Y%m%dT%H%M%S.%f}"


def made_on(download: Path) -> date:
    return date.fromisoformat(download.name.removeprefix(PREFIX)[:8])


def latest(place: Path) -> Path | None:
    return max((p for p in place.glob(f"{PREFIX}*") if _NAME.fullmatch(p.name)), default=None)


def is_fetched(file: Path) -> bool:
    return bool(_NAME.fullmatch(file.absolute().parent.name))


def without_superseded(files: Sequence[Path]) -> list[Path]:
    """Of several downloads of the same thing, only the latest is read."""
    fetched = sorted(file.absolute() for file in files if is_fetched(file))
    current = set({file.parents[1]: file.parent for file in fetched}.values())
    return [file for file in files if not is_fetched(file) or file.absolute().parent in current]


def series_of(file: Path) -> Path:
    """The folder with all the pages and days of the same kind, by which a report names them."""
    place = file.absolute().parents[1]
    return place.parent if place.parent.name == "days" else place
