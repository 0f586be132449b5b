"""What a load did, file by file."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from moex_marts.dbt_project.input_contract import Table
from moex_marts.loading.containers import downloads
from moex_marts.loading.parts import Part
from moex_marts.output.text_tables import format_table, printable


@dataclass(eq=False)
class Outcome:
    """What became of the rows of one part."""

    path: Path
    part: Part
    read: int = 0
    added: int = 0
    changed: int = 0
    removed: int = 0
    # The _loaded_at of its rows, by which they are traced to their file.
    loaded_at: datetime | None = None
    skipped: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)

    @property
    def is_fetched(self) -> bool:
        return downloads.is_fetched(self.path)

    @property
    def name(self) -> str:
        """The many pages of a fetch are reported together."""
        return str(downloads.series_of(self.path)) if self.is_fetched else self.part.place.name

    def summary(self) -> tuple[str, str, int, int, int, int]:
        """The format, the table, and the rows read, added, changed and skipped."""
        skipped = self.skipped.total()
        counts = (self.read + skipped, self.added, self.changed, skipped)
        return (self.part.format, self.part.table.name, *counts)


@dataclass
class LoadReport:
    outcomes: list[Outcome] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    change_id: int | None = None

    def by_table(self) -> dict[Table, list[Outcome]]:
        tables: dict[Table, list[Outcome]] = {}
        for outcome in sorted(self.outcomes, key=lambda each: each.part.turn):
            tables.setdefault(outcome.part.table, []).append(outcome)
        return tables

    def changed_tables(self) -> set[Table]:
        return {o.part.table for o in self.outcomes if o.added or o.changed or o.removed}

    def shown_outcomes(self) -> list[Outcome]:
        """A list of keys that are gone is worth a mention only if it removed a row."""
        return [o for o in self.outcomes if o.removed or not o.part.removes]

    def all_notes(self) -> list[str]:
        notes: list[str] = []
        for (name, _, table), outcomes in _grouped(self.outcomes).items():
            notes += dict.fromkeys(f"{name}: {note}" for o in outcomes for note in o.notes)
            for reason, count in sum((o.skipped for o in outcomes), Counter[str]()).items():
                notes.append(f"{name}: {count:,} skipped for {table}, {reason}")
        return [printable(note) for note in (*notes, *self.notes)]

    def as_table(self) -> str:
        header = ["file", "format", "table", "rows", "added", "changed", "skipped"]
        rows = [
            (*key, *map(sum, zip(*(o.summary()[2:] for o in outcomes), strict=True)))
            for key, outcomes in _grouped(self.shown_outcomes()).items()
            if not outcomes[0].is_fetched or any(o.read or o.skipped for o in outcomes)
        ]
        return format_table(header, rows)


def _grouped(outcomes: Sequence[Outcome]) -> dict[tuple[str, str, str], list[Outcome]]:
    groups: dict[tuple[str, str, str], list[Outcome]] = {}
    for outcome in outcomes:
        groups.setdefault((outcome.name, *outcome.summary()[:2]), []).append(outcome)
    return groups


def listed(examples: Sequence[str], count: int) -> str:
    rest = count - len(examples)
    return "; ".join(examples) + (f"; and {rest:,} more" if rest else "")
