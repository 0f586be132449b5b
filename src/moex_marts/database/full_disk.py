"""Recognises a full disk, which each program reports in its own way, if it can still report."""

import errno
import os
import shutil
from contextlib import suppress

import psycopg

from moex_marts import paths
from moex_marts.errors import UserError

MB = 1024 * 1024
# The server stops when it cannot add a 16 MB file to its log, and then only the connection fails.
TOO_LITTLE = 32 * MB


class FullDisk(UserError):
    """Its message is the advice."""


def is_cause_of(error: BaseException) -> bool:
    return (
        isinstance(error, psycopg.errors.DiskFull)
        or getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        or os.strerror(errno.ENOSPC) in str(error)
    )


def advice(*, is_certain: bool) -> str | None:
    """What to tell the user after a failure, or None if there is no sign of a full disk."""
    free, place = None, ""
    with suppress(OSError):
        free = shutil.disk_usage(paths.home()).free
        place = f" {free // MB:,} MB are free now in {paths.home()}."
    if not is_certain and (free is None or free >= TOO_LITTLE):
        return None
    return (
        f"{'A disk is full' if is_certain else 'The disk is nearly full'}.{place} Nothing is lost: "
        "each load, mart and file is written whole or not at all. Free some space and run the "
        "command again. Never delete files inside the database's own folder."
    )
