"""A file of new prices: CSV with the columns `instrument_id` and `last_price`."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from moex_marts.errors import UserError
from moex_marts.loading.containers.delimited import text_grids
from moex_marts.loading.containers.files import InputFile
from moex_marts.loading.parts import CleanLines, Skip
from moex_marts.loading.problems import BadInput, BadValue, Place
from moex_marts.loading.values.numbers import Numbers
from moex_marts.loading.values.words import folded, trimmed
from moex_marts.output.text_tables import printable

COLUMNS = ("instrument_id", "last_price")


def read_prices(path: Path | str, decimal: str | None = None) -> dict[str, Decimal]:
    """Prices by instrument, read as `load` reads them. An empty price, or 0, is no price.

    `decimal` is `point` or `comma`, for a file whose numbers could be read both ways.
    """
    try:
        return _prices(list(_rows(Path(path))), decimal)
    except BadInput as fault:
        raise UserError(printable(f"{Place(str(path)).at(fault.line)}: {fault.cause}.")) from None


def _rows(path: Path) -> Iterator[tuple[int, str, str]]:
    grids = text_grids(InputFile(path), {folded(name) for name in COLUMNS})
    grid = next((each for each in grids if each.has(*COLUMNS)), None)
    if grid is None:
        raise BadInput(f"the file must be CSV with the columns {' and '.join(COLUMNS)}")
    name_at, price_at = (grid.position(name) or 0 for name in COLUMNS)
    for row in grid.rows():
        if isinstance(row, BadInput):
            raise row
        if not isinstance(row, CleanLines | Skip):
            line, cells = row
            yield line, trimmed(cells[name_at]), trimmed(cells[price_at])


def _prices(rows: list[tuple[int, str, str]], decimal: str | None) -> dict[str, Decimal]:
    numbers = Numbers(decimal, lambda: (text for _, _, text in rows))
    prices: dict[str, Decimal] = {}
    for line, name, text in rows:
        try:
            price = numbers.read(text) if text else None
        except BadValue as fault:
            raise BadInput(f"last_price is {text!r}: {fault}", line) from None
        if not name:
            raise BadInput("instrument_id is empty", line)
        if price and prices.setdefault(name, price) != price:
            raise BadInput(f"{name} has two prices, {prices[name]} and {price}", line)
    return prices
