"""An explanation as a page for people, and as data for scripts."""

import textwrap
from dataclasses import asdict
from datetime import datetime
from decimal import Decimal
from typing import Any

from moex_marts.explaining.answer import Explanation
from moex_marts.explaining.keys import as_words
from moex_marts.explaining.lists import Part, Row
from moex_marts.output.text_tables import as_text, format_table, printable

WIDTH = 100
INDENT = "  "
NEWER_INPUTS = (
    "Inputs have changed since the last build of this mart. The input rows below are as they are "
    "now, and the figures as they were built. Run `moex-marts build` to bring them together."
)


def as_data(answer: Explanation) -> dict[str, Any]:
    return {
        "mart": answer.mart.name,
        "key": answer.key,
        "row": answer.row,
        "rule": {"source": answer.rule.title, "text": answer.rule.note},
        "has_newer_inputs": answer.has_newer_inputs,
        "steps": [asdict(part) for part in answer.steps],
        "doubts": [asdict(part) for part in answer.doubts],
        "inputs": [asdict(part) for part in answer.inputs],
        "earlier_values": [asdict(part) for part in answer.earlier_values],
        "restatements": asdict(answer.restatements),
    }


def as_page(answer: Explanation) -> str:
    blocks = [f"{answer.mart.schema}.{answer.mart.name}  {as_words(answer.key)}"]
    if answer.has_newer_inputs:
        blocks.append(_wrapped(NEWER_INPUTS, ""))
    if answer.row:
        figures = {name: value for name, value in answer.row.items() if name not in answer.key}
        blocks.append(f"THE ROW\n{_indented(_upright(figures))}")
    else:
        blocks.append("There is no such row now.")
    blocks.append(f"THE RULE\n{_wrapped(answer.rule.title)}\n{_wrapped(answer.rule.note)}")
    for number, part in enumerate(answer.steps, 1):
        label = f"STEP {number}" if answer.row else "WHY"
        blocks.append(_part(f"{label}: {part.title}", part, may_stand_up=True))
    if answer.row:
        blocks += [_part(f"DOUBTS: {p.title}", p) for p in answer.doubts] or ["DOUBTS: none"]
    blocks += [_part(f"INPUT: {part.title}", part) for part in answer.inputs]
    blocks += [_part(f"EARLIER VALUES: {part.title}", part) for part in answer.earlier_values]
    restated = answer.restatements
    has_any = restated.rows or restated.is_cut
    blocks.append(_part("RESTATEMENTS", restated) if has_any else "RESTATEMENTS: none")
    return "\n\n".join(blocks)


def _part(heading: str, part: Part, *, may_stand_up: bool = False) -> str:
    lines = [heading, _wrapped(part.note)] if part.note else [heading]
    rows = [{name: _short(value) for name, value in row.items()} for row in part.rows]
    if len(rows) == 1 and may_stand_up and not part.is_cut:
        lines.append(_indented(_upright(rows[0])))
    elif rows:
        used = [name for name in rows[0] if any(row[name] is not None for row in rows)]
        lines.append(_indented(format_table(used, [[row[name] for name in used] for row in rows])))
    if part.is_cut:
        why = f"These are the first {len(rows)}" if rows else "This list is slow to find"
        if part.is_indirect:
            lines.append(f"{INDENT}{why}. For more use --rows.")
        else:
            lines.append(f"{INDENT}{why}. For more use --rows, or give this to `moex-marts sql -`:")
            lines += [f"{INDENT * 3}{printable(line)}" for line in part.query.split("\n")]
    return "\n".join(lines)


def _upright(row: Row) -> str:
    width = max(map(len, row))
    return "\n".join(
        f"{name:<{width}}  {'null' if value is None else printable(as_text(value))}"
        for name, value in row.items()
    )


def _short(value: Any) -> Any:
    """Working tables keep many decimal places. Only zeros are dropped: nothing is rounded."""
    if isinstance(value, datetime) and value.tzinfo:
        return value.replace(microsecond=0)
    if isinstance(value, Decimal) and len((text := f"{value:f}").partition(".")[2]) > 2:
        return Decimal(text.rstrip("0").rstrip("."))
    return value


def _wrapped(text: str, indent: str = INDENT) -> str:
    return textwrap.fill(text, WIDTH, initial_indent=indent, subsequent_indent=indent)


def _indented(text: str) -> str:
    return textwrap.indent(text, INDENT)
