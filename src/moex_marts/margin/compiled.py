"""The compiled SQL of the margin models, kept until the project or a variable changes."""

import hashlib
import json
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from moex_marts import paths
from moex_marts.database import Database
from moex_marts.dbt_runner import dbt_environment
from moex_marts.errors import UserError

Variables = Mapping[str, str]


@dataclass(frozen=True)
class Model:
    relation: str
    # None for a model that the harness only ever reads or stands in for.
    sql: str | None


def compiled_models(database: Database, name: str, variables: Variables) -> dict[str, Model]:
    """Every model by its name. `name` is the database's, which compiled SQL spells out."""
    cache = paths.home() / "margin" / f"{_fingerprint(name, variables)}.json"
    if not cache.exists():
        cache.parent.mkdir(exist_ok=True)
        # A folder of its own keeps a running build's files and its saved parse untouched.
        with tempfile.TemporaryDirectory(dir=cache.parent) as folder:
            _compile(database, variables, Path(folder)).replace(cache)
    return {k: Model(*v) for k, v in json.loads(cache.read_text(encoding="utf-8")).items()}


def _fingerprint(name: str, variables: Variables) -> str:
    project = paths.project_dir()
    files = [path for folder in ("macros", "models") for path in (project / folder).rglob("*.*")]
    digest = hashlib.sha256(json.dumps([name, variables], sort_keys=True).encode())
    for path in [project / "dbt_project.yml", *sorted(filter(Path.is_file, files))]:
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:32]


def _compile(database: Database, variables: Variables, folder: Path) -> Path:
    arguments = ["compile", "--select", "path:models/margin", "--indirect-selection", "empty"]
    arguments += ["--vars", json.dumps(variables), "--no-populate-cache", "--quiet"]
    outputs = {"DBT_TARGET_PATH": str(folder), "DBT_LOG_PATH": str(folder)}
    result = subprocess.run(
        [sys.executable, "-m", "moex_marts.dbt_process", *arguments],
        env=dbt_environment(database) | outputs | {"DBT_WRITE_JSON": "true"},
        capture_output=True,
        text=True,
    )
    if result.returncode:
        raise UserError(f"dbt cannot compile the margin models:\n{result.stdout}{result.stderr}")
    nodes = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))["nodes"]
    models = {
        node["name"]: [node["relation_name"], node.get("compiled_code")]
        for node in nodes.values()
        if node["resource_type"] == "model"
    }
    (folder / "models.json").write_text(json.dumps(models), encoding="utf-8")
    return folder / "models.json"
