"""Makes Cyrillic work under a locale that has none, such as a scheduler's."""

import codecs
import io
import os
import sys


def allow_cyrillic() -> None:
    if codecs.lookup(sys.getfilesystemencoding()).name == "ascii" and not sys.flags.utf8_mode:
        # Arguments and file names are decoded as Python starts, so it must start again.
        command = [sys.executable, "-X", "utf8", "-P", "-m", "moex_marts", *sys.argv[1:]]
        os.execve(sys.executable, command, os.environ | {"PYTHONUTF8": "1"})
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            has_cyrillic = bool("я".encode(stream.encoding, "ignore"))
            stream.reconfigure(
                encoding=stream.encoding if has_cyrillic else "utf-8",
                errors=stream.errors if stream is sys.stdin else "backslashreplace",
            )
