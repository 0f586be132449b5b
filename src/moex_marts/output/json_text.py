"""JSON for scripts. A decimal is a string, because most readers would round a number."""

import json
from datetime import date
from typing import Any

from moex_marts.output.text_tables import as_text


def as_json(value: Any) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False, default=_plain)


def _plain(value: Any) -> str:
    return value.isoformat() if isinstance(value, date) else as_text(value)
