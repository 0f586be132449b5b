"""The SQL of models and analyses as dbt compiles it, kept until the project or a variable changes.

A build leaves the SQL of its models here. dbt is run only for what no build has compiled.
"""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from moex_marts.database import Database
from moex_marts.dbt_project import files
from moex_marts.dbt_project.runner import dbt_aside, output_dir
from moex_marts.dbt_project.variables import Variables, off_default
from moex_marts.errors import UserError
from moex_marts.output.whole_file import replacing

KEPT_VERSIONS = 20


class Node(NamedTuple):
    # None for an analysis.
    relation: str | None
    # None for a seed, and for a node that nobody has asked for.
    sql: str | None


SWITCHED_OFF = Node(None, "")


def compiled_nodes(
    database: Database, variables: Variables, names: Collection[str]
) -> dict[str, Node]:
    """Nodes by name. Each of `names` has its SQL, and its parents have at least their relations.

    A name whose family is switched off is absent.
    """
    path = _cache_file(database, variables)
    nodes = _read(path)
    if missing := [name for name in names if name not in nodes or nodes[name].sql is None]:
        nodes |= {
            name: node
            for name, node in _compile(database, variables, missing).items()
            if node.sql is not None or name not in nodes
        }
        # A family that is switched off is remembered as empty SQL, so that dbt is not asked again.
        nodes |= {name: SWITCHED_OFF for name in missing if name not in nodes}
        _write(path, nodes)
    return {name: node for name, node in nodes.items() if node != SWITCHED_OFF}


def keep_compiled(
    database: Database, variables: Variables, results: Iterable[Mapping[str, Any]]
) -> None:
    """Keep what a build has compiled. `results` are those of dbt's run_results.json."""
    path = _cache_file(database, variables)
    kept = _read(path)
    built = _nodes(result for result in results if result["status"] == "success")
    if any(name in kept and kept[name].sql not in (None, built[name].sql) for name in built):
        # Some SQL depends on what the database holds. What did not go through this build may too.
        _write(path, built)
    elif kept | built != kept:
        _write(path, kept | built)


def _compile(database: Database, variables: Variables, names: list[str]) -> dict[str, Node]:
    arguments = ["compile", "--select", *names, "--indirect-selection", "empty"]
    with dbt_aside(database, arguments, variables) as (failure, target):
        if failure:
            raise UserError(f"dbt cannot compile the project:\n{failure}")
        return _nodes(json.loads((target / "manifest.json").read_text("utf-8"))["nodes"].values())


def _nodes(entries: Iterable[Mapping[str, Any]]) -> dict[str, Node]:
    return {
        entry["unique_id"].split(".")[2]: Node(entry["relation_name"], entry.get("compiled_code"))
        for entry in entries
        if entry["unique_id"].startswith(("analysis.", "model.", "seed."))
    }


def _cache_file(database: Database, variables: Variables) -> Path:
    # Compiled SQL spells out the database's name.
    key = json.dumps([files.fingerprint(), database.identity, off_default(variables)])
    return output_dir(database) / "sql" / f"{hashlib.sha256(key.encode()).hexdigest()[:32]}.json"


def _read(path: Path) -> dict[str, Node]:
    with suppress(OSError, ValueError):
        return {name: Node(*node) for name, node in json.loads(path.read_text("utf-8")).items()}
    return {}


def _write(path: Path, nodes: dict[str, Node]) -> None:
    """It is only a cache: a full disk or another command's pruning must not fail this one."""
    with suppress(OSError):
        with replacing(path) as unfinished:
            unfinished.write_text(json.dumps(nodes), "utf-8")
        versions = sorted(path.parent.glob("*.json"), key=lambda each: each.stat().st_mtime)
        for old in versions[:-KEPT_VERSIONS]:
            old.unlink()
