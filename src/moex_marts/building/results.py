"""What dbt reports of one run, in run_results.json."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from moex_marts.dbt_project.catalog import SCHEMAS

Result = dict[str, Any]


@dataclass(frozen=True)
class RunResults:
    invocation_id: str | None = None
    nodes: list[Result] = field(default_factory=list)

    @classmethod
    def read(cls, path: Path) -> "RunResults":
        """Empty if dbt did not get as far as writing the file."""
        try:
            written = json.loads(path.read_text("utf-8"))
        except (OSError, ValueError):
            return cls()
        return cls(written["metadata"]["invocation_id"], written["results"])

    def of_kind(self, kind: str, *statuses: str) -> list[Result]:
        return [
            node
            for node in self.nodes
            if node["unique_id"].startswith(f"{kind}.") and node["status"] in statuses
        ]

    def marts(self, *statuses: str) -> dict[str, str]:
        """Each mart's message: UNCHANGED, BUILT, UPDATED, or FROM and a date."""
        return {
            name_of(node): node["message"] or ""
            for node in self.of_kind("model", *statuses)
            if any(f'."{schema}".' in (node["relation_name"] or "") for schema in SCHEMAS.values())
        }


def name_of(node: Result) -> str:
    return str(node["unique_id"].split(".")[2])
