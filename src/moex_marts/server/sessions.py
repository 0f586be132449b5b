"""What our sessions need, whatever the defaults of the server, the database or the role.

A setting is asked for at login, which also reaches dbt, pg_dump and the dashboards. A pooler may
refuse that, so only a setting that is wrong is asked for.
"""

import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import psycopg
from psycopg.conninfo import conninfo_to_dict

from moex_marts.errors import UserError


class Need(NamedTuple):
    value: str
    # A pattern of the other values that will do.
    also: str = ""

    def is_met_by(self, found: str) -> bool:
        return found == self.value or bool(self.also and re.fullmatch(self.also, found))


# With any other value a command fails, or reads a value wrongly.
REQUIRED = {
    "array_nulls": Need("on"),
    "DateStyle": Need("ISO", also="ISO,.*"),
    "default_transaction_isolation": Need("read committed", also="read uncommitted"),
    "standard_conforming_strings": Need("on"),
}
# A session can do without these, and a value in the URL's own `options` stands.
PREFERRED = {
    "extra_float_digits": Need("1", also="[23]"),
    "IntervalStyle": Need("postgres"),
    "quote_all_identifiers": Need("off"),
    "search_path": Need('"$user", public', also="public"),
    # A session waits while dbt works, and one model for another. pg_dump lifts these too.
    "idle_in_transaction_session_timeout": Need("0"),
    "idle_session_timeout": Need("0"),
    "lock_timeout": Need("0"),
    "transaction_timeout": Need("0"),
}
READ_ONLY = (
    "This command writes, but the session is read-only: default_transaction_read_only is on, or "
    "the server is a standby. Connect to the primary as a role that may write, or add "
    "?options=-cdefault_transaction_read_only%3Doff to MOEX_MARTS_URL."
)


def login_options(
    url: str, log_in: Callable[[str], psycopg.Connection[Any]], *, keep: str = ""
) -> str:
    """libpq's `options` for this URL. `log_in` opens a session with the options it is given.

    `keep` names a preferred setting to leave as it is.
    """
    own = str(conninfo_to_dict(url).get("options", os.environ.get("PGOPTIONS", "")))
    with log_in(own) as connection:
        required, preferred = _unmet(connection, REQUIRED), _unmet(connection, PREFERRED)
    preferred.pop(keep, None)
    # Of two values for a setting, the later counts.
    for words in (
        [*_switches(preferred, PREFERRED), own, *_switches(required, REQUIRED)],
        [own, *_switches(required, REQUIRED)],
    ):
        if (options := " ".join(filter(None, words))) == own:
            return own
        with suppress(UserError), log_in(options) as connection:
            if not _unmet(connection, REQUIRED):
                return options
    raise UserError(
        "\n".join(
            f"The server has {name.lower()} = '{found}', and a session could not change it, as "
            f"behind a pooler. Run: alter role current_user set {name.lower()} = "
            f"'{REQUIRED[name].value}'"
            for name, found in required.items()
        )
    )


def is_read_only(connection: psycopg.Connection[Any]) -> bool:
    return connection.execute("show transaction_read_only").fetchone() == ("on",)


def _unmet(connection: psycopg.Connection[Any], needs: Mapping[str, Need]) -> dict[str, str]:
    """The present values. A setting that this version of PostgreSQL lacks is met."""
    query = "select name, current_setting(name, true) from unnest(%s::text[]) as name"
    return {
        name: found
        for name, found in connection.execute(query, [list(needs)])
        if found is not None and not needs[name].is_met_by(found)
    }


def _switches(unmet: Mapping[str, str], needs: Mapping[str, Need]) -> list[str]:
    return [f"-c {name}=" + needs[name].value.replace(" ", "\\ ") for name in unmet]
