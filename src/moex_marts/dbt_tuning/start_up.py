"""Most of dbt's start-up goes on generating the methods and schemas of its 500 classes."""

import dataclasses
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from mashumaro.config import BaseConfig
from mashumaro.core.meta.code import builder

from moex_marts.dbt_tuning.kept import Kept

RANDOM_NAME = re.compile("[0-9a-f]{32}")


def start_quickly(cache_folder: Path) -> None:
    """Call it before dbt is imported."""
    BaseConfig.lazy_compilation = True
    _keep_generated_code(cache_folder)
    _keep_schemas(cache_folder)


def _keep_generated_code(folder: Path) -> None:
    kept = Kept(folder, "generated")

    def run(source: str, *namespaces: Any) -> None:
        if RANDOM_NAME.search(source):
            exec(source, *namespaces)
        else:
            exec(kept.result(source, lambda: compile(source, "<string>", "exec")), *namespaces)

    vars(dataclasses)["exec"] = vars(builder)["exec"] = run


def _keep_schemas(folder: Path) -> None:
    from dbt_common.dataclass_schema import dbtClassMixin

    packages = ("dbt-core", "dbt-common", "dbt-adapters", "mashumaro")
    kept = Kept(folder, "-".join(["schemas", *map(version, packages)]))
    build: Any = vars(dbtClassMixin)["json_schema"].__func__

    def json_schema(cls: type) -> Any:
        # An adapter's own classes, such as its credentials, come with a version of their own.
        if cls.__module__.startswith("dbt.adapters."):
            return build(cls)
        return kept.result((cls.__module__, cls.__qualname__), lambda: build(cls))

    once: Any = cache(json_schema)
    dbtClassMixin.json_schema = classmethod(once)  # type: ignore[method-assign, assignment]
