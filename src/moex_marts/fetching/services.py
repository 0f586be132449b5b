"""The addresses of the exchange's ISS and of the Bank of Russia, and what makes a reply whole."""

import json
import os
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any, NamedTuple

from moex_marts.fetching.web import BadReply, Web
from moex_marts.loading.problems import quoted

ISS_URL = "https://iss.moex.com/iss"
CBR_URL = "https://www.cbr.ru/scripts"
SPLITS = "statistics/engines/stock/splits"
RENAMES = "history/engines/stock/markets/shares/securities/changeover"
PAGE_ROWS = 100

# The files of one download, by name. There are none on a day off.
Files = dict[str, bytes]


class Market(NamedTuple):
    path: str
    instrument_types: tuple[str, ...]


MARKETS = {
    "shares": Market(
        "engines/stock/markets/shares",
        ("share", "depositary_receipt", "fund_unit", "foreign_share"),
    ),
    "bonds": Market("engines/stock/markets/bonds", ("bond",)),
    "futures": Market("engines/futures/markets/forts", ("future",)),
    "currency": Market("engines/currency/markets/selt", ("fx_pair",)),
    "index": Market("engines/stock/markets/index", ("index",)),
}


class Page(NamedTuple):
    body: bytes
    rows: list[Any]
    # The rows of all the pages, if the reply has a cursor.
    total: int | None


@dataclass(frozen=True)
class Services:
    web: Web

    def instruments(self, market: str) -> Files:
        return self._pages(f"{MARKETS[market].path}/securities", "securities")

    def history(self, market: str, day: date) -> Files:
        return self._pages(f"history/{MARKETS[market].path}/securities", "history", date=str(day))

    def splits(self) -> Files:
        return self._pages(SPLITS, "splits")

    def renames(self) -> Files:
        return self._pages(RENAMES, "changeover")

    def rates(self, day: date) -> Files:
        url = f"{_base('MOEX_MARTS_CBR_URL', CBR_URL)}/XML_daily.asp"
        return {"rates.xml": self.web.get(url, {"date_req": f"{day:%d/%m/%Y}"}, _rates)}

    def _pages(self, path: str, block: str, **query: str) -> Files:
        url = f"{_base('MOEX_MARTS_ISS_URL', ISS_URL)}/{path}.json"
        query |= {"iss.meta": "off", "iss.only": f"{block},{block}.cursor"}
        files: Files = {}
        start, last = 0, Page(b"", [], None)
        while True:
            read = partial(_page, block, start, last.total)
            page = self.web.get(url, query | {"start": str(start)}, read)
            # An address that has no pages ignores `start`, and repeats itself.
            if not page.rows or (page.total is None and page.rows == last.rows):
                return files
            files[f"{block}_{start:06d}.json"] = page.body
            start, last = start + len(page.rows), page
            may_go_on = block == "history" or len(page.rows) == PAGE_ROWS
            if start >= page.total if page.total is not None else not may_go_on:
                return files


def _base(variable: str, default: str) -> str:
    return (os.environ.get(variable) or default).rstrip("/")


def _page(block: str, start: int, promised: int | None, body: bytes) -> Page:
    try:
        reply = json.loads(body)
        rows = list(reply[block]["data"])
        cursor = reply.get(f"{block}.cursor")
        if not cursor or not cursor["data"]:
            index, total, size = start, None, 0
        else:
            values = dict(zip(cursor["columns"], cursor["data"][0], strict=True))
            index, total, size = (int(values[name]) for name in ("INDEX", "TOTAL", "PAGESIZE"))
    except (ValueError, LookupError, TypeError, RecursionError):
        raise _unexpected(body, f"ISS's JSON with a block `{block}`") from None
    if promised not in (None, total):
        raise BadReply(f"the first page promised {promised} rows, and this one {total or 'none'}")
    if total is not None and index != start:
        raise BadReply(f"the page starts at row {index}, not at {start}")
    if total is not None and len(rows) < (due := min(max(size, 1), total - start)):
        raise BadReply(f"the page has {len(rows)} rows, but its cursor promised {due} of {total}")
    if not rows and not start and block == "securities":
        raise BadReply("the list of instruments is empty")
    return Page(body, rows, total)


def _rates(body: bytes) -> bytes:
    if b"<Valute" not in body or not body.rstrip().endswith(b"</ValCurs>"):
        raise _unexpected(body, "the Bank of Russia's rates")
    return body


def _unexpected(body: bytes, expected: str) -> BadReply:
    text = " ".join(body[:2000].decode(errors="replace").split())
    if "<html" in text.lower():
        return BadReply(f"the reply is a web page, not {expected}")
    shown = ascii(quoted(text.rpartition("?>")[2].strip()))[1:-1]
    return BadReply(f"the reply is not {expected}, or is cut short: {shown}")
