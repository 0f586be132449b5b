"""Writes a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[Path]:
    """A path to write to. It takes the place of `path` if the block ends well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".moex-marts-{os.getpid()}.unfinished")
    try:
        unfinished.touch(0o600 if private else 0o666)
        if path.is_file() and not private:
            unfinished.chmod(path.stat().st_mode)
        yield unfinished
        # Some file systems report a full disk only now.
        with unfinished.open("rb") as written:
            os.fsync(written)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
