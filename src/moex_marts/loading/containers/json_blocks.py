"""JSON as the exchange's server writes it, in its compact and its extended form."""

import json
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any

from moex_marts.loading.containers.files import InputFile
from moex_marts.loading.containers.grid import Cells, Grid, IsClean, check_width
from moex_marts.loading.problems import BadInput, Place
from moex_marts.loading.values.numbers import Exact

Block = tuple[list[str], list[Any]]


def json_grids(file: InputFile) -> list[Grid]:
    grids = []
    for title, (header, _) in _blocks(file).items():
        check_width(len(header), None)
        place = Place(f"{file.path}, block {title}" if title else str(file.path), "row")
        grids.append(Grid(place, file.stem, header, None, partial(_rows, file, title), block=title))
    if not grids:
        raise BadInput("the JSON has no ISS block with `columns` and `data`, and no list of rows")
    return grids


@lru_cache(maxsize=1)
def _blocks(file: InputFile) -> dict[str, Block]:
    try:
        # Numbers stay text, with every digit.
        document = json.loads(
            file.document(), parse_float=Exact, parse_int=Exact, parse_constant=Exact
        )
    except json.JSONDecodeError as error:
        raise BadInput(f"the JSON is damaged or cut short: {error.msg}", error.lineno) from None
    except RecursionError:
        raise BadInput("the JSON is nested too deeply") from None
    if _is_list_of(document, dict) and "charsetinfo" in document[0]:
        document = document[-1]
    named = document if isinstance(document, dict) else {"": document}
    return {title: block for title, node in named.items() if (block := _block(node))}


def _block(node: Any) -> Block | None:
    if _is_list_of(node, dict):
        header = list(dict.fromkeys(name for row in node for name in row))
        check_width(len(header), None)
        return header, node
    if isinstance(node, dict) and _is_list_of(node.get("columns"), str):
        return (node["columns"], node["data"]) if isinstance(node.get("data"), list) else None
    return None


def _is_list_of(node: Any, kind: type) -> bool:
    return isinstance(node, list) and bool(node) and all(isinstance(item, kind) for item in node)


def _rows(file: InputFile, title: str, _: IsClean | None) -> Iterator[Cells]:
    header, rows = _blocks(file)[title]
    for number, row in enumerate(rows, 1):
        values = [row.get(name) for name in header] if isinstance(row, dict) else row
        if not isinstance(values, list) or len(values) != len(header):
            raise BadInput(f"the row is not a list of {len(header)} values", number)
        yield number, [_text(value) for value in values]


def _text(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)
