"""The one exception that users are meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches


class UserError(Exception):
    """A failure that the user can put right. The command prints it without a traceback."""


def suggestion(name: str, choices: Iterable[str]) -> str:
    """A sentence with the choice nearest to a misspelt name, or nothing if none is near."""
    return "".join(f" Did you mean {each}?" for each in get_close_matches(name, list(choices), 1))


def no_such(kind: str, name: str | None, choices: Iterable[str]) -> UserError:
    """The error for a name that is missing or misspelt. It lists the choices."""
    known = sorted(choices)
    fault = f"There is no {kind} {name!r}.{suggestion(name, known)}" if name else f"Which {kind}?"
    return UserError(f"{fault} The choices are: {', '.join(known)}.")
