"""The pages with no chart: a review, the index and an empty board.

They are plain HTML from `templates/`. A drawn board is one picture, which cannot be printed across
sheets of paper.
"""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from moex_marts.reporting.language import Language

TEMPLATES = Path(__file__).with_name("templates")


def made_now(language: Language) -> str:
    """Every page's last line."""
    _ = language.words
    now = datetime.now(ZoneInfo("Europe/Moscow"))
    return _("Made by moex-marts on %s, Moscow time", f"{now:%d.%m.%Y %H:%M}")


class Documents:
    def __init__(self, language: Language, *, synthetic: bool) -> None:
        _ = language.words

        def number(value: Decimal | int | None, least_places: int = 0) -> str:
            return _("unknown") if value is None else language.number(value, least_places)

        def day(value: date) -> str:
            return f"{value:%d.%m.%Y %H:%M}" if isinstance(value, datetime) else f"{value:%d.%m.%Y}"

        self._environment = Environment(
            loader=FileSystemLoader(TEMPLATES),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._environment.filters.update(
            number=number, money=lambda value: number(value, 2), day=day, check=language.check
        )
        self._environment.globals.update(
            _=_,
            lang=language.code,
            synthetic=synthetic,
            made=made_now(language),
        )

    def render(self, name: str, content: dict[str, Any]) -> Iterator[str]:
        """The page in pieces, so that a long one is never held in memory."""
        return self._environment.get_template(f"{name}.html").generate(content)
