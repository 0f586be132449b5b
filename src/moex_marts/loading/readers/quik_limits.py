"""QUIK's limit files: lines of `MONEY:` or `DEPO:` with `KEY = value;` pairs."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache, partial

from moex_marts.dbt_project.files import read_seed
from moex_marts.dbt_project.input_contract import input_table
from moex_marts.loading.containers.files import InputFile
from moex_marts.loading.containers.grid import Cells, Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import Item, Part, Row, Skip
from moex_marts.loading.problems import BadInput, Place
from moex_marts.loading.readers.records import Record, Records
from moex_marts.loading.values.words import read_currency

LIMIT_LINE = re.compile(r"^[ \t]*(MONEY|DEPO)[ \t]*:(.*=.*)", re.IGNORECASE | re.MULTILINE)
KEYS = ["CLIENT_CODE", "CURR_CODE", "SECCODE", "OPEN_BALANCE", "LIMIT_KIND", "LEVERAGE"]
KEYS += ["FIRM_ID", "TAG", "TRDACCID"]
OBLIGATION_ID = "quik_planned"
LAST_KIND = 365  # "Tx": after all settlements.


@dataclass
class Position:
    line: int
    today: Decimal = Decimal(0)
    planned: Decimal = Decimal(0)


def read_limits(file: InputFile, options: LoadOptions) -> list[Part]:
    if (day := options.day) is None:
        raise BadInput("a QUIK limit file has no date; give the day of its balances with --date")
    grid = Grid(Place(str(file.path)), file.stem, KEYS, None, lambda _: _rows(file))
    records = Records(grid, options, ungrouped=True)

    def part(
        table: str, columns: str, items: Callable[[], Iterator[Item]], removes: bool = False
    ) -> Part:
        named = (grid.place, "QUIK limits", input_table(table), columns.split())
        return Part(*named, lambda _: items(), removes=removes, applies={"day"})

    key = "as_of_date client_id asset_id"
    unsettled = partial(_obligations, records, day, settled=False)
    settled = partial(_obligations, records, day, settled=True)
    levels = partial(records.convert, partial(_risk_level, day))
    return [
        part("balances", f"{key} quantity", partial(_balances, records, day)),
        part("obligations", f"{key} obligation_id kind quantity", unsettled),
        part("obligations", f"{key} obligation_id", settled, removes=True),
        part("risk_level_requests", "requested_on client_id risk_level", levels),
    ]


def _rows(file: InputFile) -> Iterator[Cells]:
    for line, text in file.lines():
        if found := LIMIT_LINE.match(text):
            pairs = (pair.partition("=") for pair in found[2].split(";"))
            values = {key.strip().upper(): value.strip() for key, _, value in pairs}
            yield line, [values.get(key, "") for key in KEYS]
        elif text.strip():
            raise BadInput("not a MONEY: or DEPO: line of KEY = value; pairs", line, value=text)


def _limit(record: Record) -> Row | Skip:
    kind = record.text("LIMIT_KIND").upper().removeprefix("T") or "0"
    if not re.fullmatch("X|-?[0-9]{1,3}", kind):
        raise record.fault("not a kind of limit such as 0, 2 or T1", "LIMIT_KIND")
    if kind.startswith("-"):
        return Skip("a technical limit, of a negative kind")
    asset = record.optional(read_currency, "CURR_CODE") or record.id("SECCODE", "CURR_CODE")
    account = [record.text(key) for key in ("FIRM_ID", "TAG", "TRDACCID")]
    key = (record.id("CLIENT_CODE"), asset, *account)
    number = LAST_KIND if kind == "X" else int(kind)
    return Row(record.line, [key, number, record.number("OPEN_BALANCE")])


@lru_cache(maxsize=1)
def _positions(records: Records) -> tuple[dict[tuple[str, str], Position], list[Item]]:
    """Each client's holding of each asset over all accounts, and the lines that gave none."""
    accounts: dict[tuple[str, ...], dict[int, tuple[int, Decimal]]] = defaultdict(dict)
    others: list[Item] = []
    for item in records.convert(_limit):
        if not isinstance(item, Row):
            others.append(item)
            continue
        key, kind, balance = item.values
        line, earlier = accounts[key].setdefault(kind, (item.line, balance))
        if earlier != balance:
            cause = f"line {line} gives {earlier} for the same limit"
            others.append(BadInput(cause, item.line, "OPEN_BALANCE", str(balance)))
    positions: dict[tuple[str, str], Position] = {}
    for (client, asset, *_), kinds in accounts.items():
        line, planned = kinds[max(kinds)]
        position = positions.setdefault((client, asset), Position(line))
        position.today += kinds[0][1] if 0 in kinds else 0
        position.planned += planned
    return positions, others


def _balances(records: Records, day: date) -> Iterator[Item]:
    positions, others = _positions(records)
    yield from others
    for key, position in positions.items():
        yield Row(position.line, [day, *key, position.today])


def _obligations(records: Records, day: date, *, settled: bool) -> Iterator[Item]:
    """Planned less today's. Where that is nothing, an earlier file's obligation has settled."""
    for key, position in _positions(records)[0].items():
        due = position.planned - position.today
        if settled and not due:
            yield Row(position.line, [day, *key, OBLIGATION_ID])
        elif due and not settled:
            kind = "receivable" if due > 0 else "payable"
            yield Row(position.line, [day, *key, OBLIGATION_ID, kind, abs(due)])


@cache
def _risk_levels() -> list[int]:
    return sorted({int(row["risk_level"]) for row in read_seed("margin_risk_levels")})


def _risk_level(day: date, record: Record) -> Row | Skip | None:
    """The margin trading rules keep a client's risk level in QUIK's leverage (плечо)."""
    level = record.optional_number("LEVERAGE")
    if level is None or level < 0:
        return None
    if level not in _risk_levels():
        *lower, highest = map(str, _risk_levels())
        return Skip(f"LEVERAGE is not a risk level: {', '.join(lower)} or {highest}")
    return Row(record.line, [day, record.id("CLIENT_CODE"), int(level)])
