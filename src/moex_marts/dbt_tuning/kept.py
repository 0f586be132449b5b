"""Results that dbt's libraries would work out again in every run, kept in a file."""

import atexit
import marshal
import sys
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from moex_marts.output.whole_file import replacing

# A project has a few thousand. Past this many, most are those of earlier releases.
MOST_RESULTS = 10_000


class Kept:
    def __init__(self, folder: Path, name: str) -> None:
        self.path = folder / f"{name}-{sys.implementation.cache_tag}.marshal"
        self.stored: dict[bytes, Any] = {}
        self.used: dict[bytes, Any] = {}
        with suppress(OSError, EOFError, ValueError, TypeError):
            self.stored = dict(marshal.loads(self.path.read_bytes()))
        atexit.register(self._save)

    def result(self, source: object, work_out: Callable[[], Any]) -> Any:
        """`source` is all that the result depends on."""
        key = sha256(ascii(source).encode()).digest()
        if key not in self.used:
            self.used[key] = self.stored.get(key) or work_out()
        return self.used[key]

    def _save(self) -> None:
        if self.used.keys() - self.stored.keys():
            with suppress(OSError, ValueError), replacing(self.path) as unfinished:
                earlier = self.stored if len(self.stored) < MOST_RESULTS else {}
                unfinished.write_bytes(marshal.dumps(earlier | self.used))
