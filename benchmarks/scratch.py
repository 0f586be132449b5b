"""Keeps the benchmarks away from a user's data: they drop schemas and tables."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def scratch_home() -> Iterator[Path]:
    """A temporary folder, which becomes the home of this process's embedded server."""
    with tempfile.TemporaryDirectory(prefix="moex-marts-bench-") as home:
        os.environ.pop("MOEX_MARTS_URL", None)
        os.environ["MOEX_MARTS_HOME"] = home
        yield Path(home)
