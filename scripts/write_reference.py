"""Writes docs/inputs.md and docs/marts.md from the project's YAML. A test keeps them current."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import yaml

from moex_marts.catalog import marts, one_line
from moex_marts.input_contract import input_tables

PROJECT = Path(__file__).resolve().parents[1]
NOTICE = "<!-- Made from the YAML under models/ by scripts/write_reference.py. -->"

INPUTS = """\
The tables in the schema `moex_raw`. [Load files](loading.md) into them, or
[point the package](package.md) at tables of your own.

- Any table may be empty or absent. The marts that need it are then empty.
- The key is in **bold**. An optional column may be empty or left out.
- Dates are Moscow trading dates, and times are Moscow wall time.
- Quantities are units, never lots, and may be fractional. Rates are fractions.
- Prices are as quoted: money per unit, percent of face value for bonds, points for futures."""

MARTS = """\
`moex_marts` holds what may be published: nothing in it identifies a client or reveals a withheld
figure. `moex_private` holds clients' data. The key is in **bold**.

A null is an unknown figure, never a zero, and `data_quality_issues` gives its cause. SQL's `sum`
skips nulls, so check for them before you add a column up. These descriptions are also comments in
the database, and a build fails if a mart's columns or types differ from them."""


def inputs_page() -> str:
    sources = (PROJECT / "models" / "staging" / "_sources.yml").read_text(encoding="utf-8")
    about = {t["name"]: t["description"] for t in yaml.safe_load(sources)["sources"][0]["tables"]}
    parts = [" · ".join(f"[{name}](#{name})" for name in input_tables())]
    for name, table in input_tables().items():
        rows = [
            (
                _name(column.name, table.key),
                column.data_type + (", optional" if column.is_optional else ""),
                one_line(column.description) + _choices(column.values),
            )
            for column in table.columns.values()
        ]
        parts += [f"## {name}", one_line(about[name]), _table(["Column", "Type", "Meaning"], rows)]
    return _page("Inputs", INPUTS, parts)


def marts_page() -> str:
    contents = [
        (f"[{mart.name}](#{mart.name})", f"`{mart.schema}`", mart.description.split(". ")[0])
        for mart in marts().values()
    ]
    parts = [_table(["Mart", "Schema", "Holds"], contents)]
    for mart in marts().values():
        rows = [
            (_name(column.name, mart.key), column.data_type, column.description)
            for column in mart.columns.values()
        ]
        parts += [f"## {mart.name}", mart.description, _table(["Column", "Type", "Meaning"], rows)]
    return _page("Marts", MARTS, parts)


def pages() -> dict[Path, str]:
    docs = PROJECT / "docs"
    return {docs / "inputs.md": inputs_page(), docs / "marts.md": marts_page()}


def _page(title: str, introduction: str, parts: list[str]) -> str:
    return "\n\n".join([f"# {title}", NOTICE, introduction, *parts]) + "\n"


def _name(column: str, key: Sequence[str]) -> str:
    return f"**`{column}`**" if column in key else f"`{column}`"


def _choices(values: Sequence[str]) -> str:
    return f" One of {', '.join(f'`{value}`' for value in values)}." if values else ""


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines
    )


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
