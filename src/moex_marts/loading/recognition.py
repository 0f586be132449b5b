"""Tells what a file is, and hands it to its reader."""

from collections.abc import Iterator

from moex_marts.input_contract import Table, input_table
from moex_marts.loading.containers.delimited import text_grids
from moex_marts.loading.containers.files import InputFile
from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.containers.json_blocks import json_grids
from moex_marts.loading.containers.workbook import workbook_grids
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import Part
from moex_marts.loading.problems import BadInput, Place, quoted
from moex_marts.loading.readers import (
    cbr,
    finam,
    iss_candles,
    iss_history,
    iss_securities,
    iss_statistics,
    own,
    quik_limits,
    quik_tables,
)
from moex_marts.loading.values.words import folded

# In the order in which they are tried.
READERS = (iss_statistics, iss_history, iss_securities, finam, iss_candles, quik_tables, cbr)
VOCABULARY = frozenset(folded(name) for reader in (own, *READERS) for name in reader.NAMES)
_UNREAD_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel (.xls) or encrypted workbook; save it as xlsx or CSV",
    b"%PDF": "a PDF document, not a table",
    b"PAR1": "a Parquet file; save it as CSV",
    b"Rar!": "an archive; unpack it first",
    b"7z\xbc\xaf": "an archive; unpack it first",
    b"BZh9": "an archive; unpack it first",
    b"\xfd7zXZ": "an archive; unpack it first",
}
_UNUSED_BLOCKS = {
    (
        "TRADENO",
        "SECID",
    ): "the exchange's anonymous trades name no client, so they are not `trades`",
    ("short_title", "is_ordered"): "it describes the columns of an ISS table, and holds no data",
    ("board_title", "board_group_id"): (
        "the exchange's index of boards does not give trading modes; its boards are built in"
    ),
    (
        "SECID",
        "BOARDID",
        "UPDATETIME",
    ): "quotes at a moment of the session are not the day's prices",
}


class NotAnInput(BadInput):
    """A grid that is nobody's. Beside grids that are, it is left out with a note."""


Finding = Part | tuple[Place, BadInput]


def recognise(file: InputFile, options: LoadOptions) -> list[Finding]:
    """The file's parts, and the sheets or blocks that cannot be read, each with its cause."""
    findings = list(_findings(file, options))
    if options.table and any(isinstance(found, Part) for found in findings):
        table = input_table(options.table)
        findings = [f for f in findings if not isinstance(f, Part) or f.table is table]
        if not any(isinstance(found, Part) for found in findings):
            raise BadInput(f"by its content this file is not for {table.name}; leave --table out")
    if all(not isinstance(f, Part) and isinstance(f[1], NotAnInput) for f in findings):
        # One cause is enough, and a known block tells more than an unknown one.
        faults = [found[1] for found in findings if not isinstance(found, Part)]
        fault = min(faults, key=lambda f: f.cause not in _UNUSED_BLOCKS.values())
        raise BadInput(fault.cause, fault.line)
    return findings


def _findings(file: InputFile, options: LoadOptions) -> Iterator[Finding]:
    head = file.head()
    if not head:
        raise BadInput("the file is empty")
    for signature, what in _UNREAD_FORMATS.items():
        if head.startswith(signature):
            raise BadInput(f"this is {what}")
    if head.startswith(b"PK\x03\x04"):
        grids = workbook_grids(file, VOCABULARY)
    elif head[257:262] == b"ustar":
        raise BadInput("this is a tar archive; unpack it first")
    elif "\0" in (opening := file.opening_text()).partition("\n")[0]:
        raise BadInput("this is a binary file, not text or an xlsx workbook")
    elif opening.startswith(("<?", "<!", "<ValCurs", "<html")) or file.path.suffix == ".xml":
        yield from cbr.read_xml(file, options)
        return
    elif quik_limits.LIMIT_LINE.match(opening):
        yield from quik_limits.read_limits(file, options)
        return
    elif opening.startswith("{") or opening[:1] + opening[1:].lstrip()[:1] in ("[{", "[]"):
        grids = json_grids(file)
    else:
        grids = text_grids(file, VOCABULARY)
    if not grids:
        raise BadInput("the file is empty")
    for grid in grids:
        try:
            yield from _grid_parts(grid, options)
        except BadInput as fault:
            yield grid.place, fault


def _grid_parts(grid: Grid, options: LoadOptions) -> list[Part]:
    named = input_table(options.table) if options.table else own.named_table(grid.file_stem)
    if not options.table:
        named = own.named_table(grid.sheet) or named
    evident = own.evident_table(grid)
    if named and evident and not options.table and not grid.has(*named.required):
        # clients_trades.csv has the key of `clients`, and would change nothing there.
        cause = f"named after {named.name}, but with the header of {evident.name}; use --table"
        raise BadInput(cause, grid.header_line)
    if named and grid.has(*named.key):
        return own.read_as(named, grid, options)
    for names, cause in _UNUSED_BLOCKS.items():
        if grid.has(*names):
            raise NotAnInput(cause)
    for reader in READERS:
        if parts := reader.read(grid, options):
            return list(parts)
    if evident and not named:
        return own.read_as(evident, grid, options)
    raise _unrecognised(grid, named)


def _unrecognised(grid: Grid, named: Table | None) -> BadInput:
    nearest, count = own.nearest_table(grid)
    header = quoted(", ".join(grid.header))
    if count < 2 and not (named and any(map(grid.has, named.columns))):
        cause = f"{header} is not the header of any known format"
        if named:
            cause = f"{header} is not the header that `moex-marts template {named.name}` prints"
        return NotAnInput(cause, grid.header_line)
    table = named or nearest
    missing = ", ".join(name for name in table.required if not grid.has(name))
    if named:
        return BadInput(f"{table.name} needs the columns: {missing}", grid.header_line)
    lack = f", but without {missing}" if missing else ""
    cause = f"the header is most like that of {table.name}{lack}; name the table with --table"
    return BadInput(cause, grid.header_line)
