"""One patient, unhurried HTTP client."""

import re
import time
from collections.abc import Callable, Mapping
from importlib.metadata import version
from typing import TypeVar

import requests

from moex_marts.errors import UserError
from moex_marts.loading import limits

T = TypeVar("T")

# To connect, and between two bytes of a reply.
TIMEOUTS = (10, 60)
SECONDS_BETWEEN_REQUESTS = 0.1
SECONDS_BEFORE_RETRIES = (1.0, 2.0, 4.0)
LONGEST_RETRY_AFTER = 120
_PASSING_STATUSES = (408, 425, 429)


class BadReply(Exception):
    """The server answered, but not with what was asked. Asking again may help."""


class Web:
    def __init__(self, session: requests.Session) -> None:
        self._session = session
        session.headers["User-Agent"] = f"moex-marts/{version('moex-marts')}"
        self._not_before = 0.0

    def get(self, url: str, query: Mapping[str, str], read: Callable[[bytes], T]) -> T:
        """What `read` makes of the reply. It raises BadReply to have the request repeated."""
        for pause in (*SECONDS_BEFORE_RETRIES, 0):
            time.sleep(max(0, self._not_before - time.monotonic()))
            self._wait(SECONDS_BETWEEN_REQUESTS)
            try:
                return read(self._body(url, query))
            except (BadReply, requests.RequestException) as error:
                cause = _explained(error)
                if not _may_pass(error):
                    break
                self._wait(pause)
        address = url + "?" * bool(query) + "&".join(map("=".join, query.items()))
        message = f"Nothing was loaded. {address}: {cause}."
        # The address of a mirror or of a proxy may hold a password.
        raise UserError(re.sub(r"(?<=//)[^/\s]*@", "", message))

    def _body(self, url: str, query: Mapping[str, str]) -> bytes:
        with self._session.get(url, params=dict(query), timeout=TIMEOUTS, stream=True) as reply:
            if (asked := reply.headers.get("Retry-After", "")).isdecimal():
                self._wait(min(int(asked), LONGEST_RETRY_AFTER))
            reply.raise_for_status()
            body = bytearray()
            for chunk in reply.iter_content(limits.MB):
                body += chunk
                if len(body) > limits.DOCUMENT_BYTES:
                    raise BadReply(f"the reply is over {limits.DOCUMENT_BYTES // limits.MB} MB")
            return bytes(body)

    def _wait(self, seconds: float) -> None:
        self._not_before = max(self._not_before, time.monotonic() + seconds)


def _may_pass(error: Exception) -> bool:
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return error.response.status_code >= 500 or error.response.status_code in _PASSING_STATUSES
    # A malformed address is a ValueError.
    return not isinstance(error, requests.exceptions.SSLError | ValueError)


def _explained(error: Exception) -> str:
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"the server answered {error.response.status_code} {error.response.reason}"
    if isinstance(error, requests.exceptions.SSLError):
        return f"no secure connection; REQUESTS_CA_BUNDLE names the certificates to trust ({error})"
    if isinstance(error, requests.Timeout):
        return "the server did not answer in time"
    if isinstance(error, requests.ConnectionError):
        return f"the connection failed; behind a proxy, set HTTPS_PROXY ({error})"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the reply was cut short"
    return str(error)
