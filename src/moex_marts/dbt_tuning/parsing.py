"""Spares dbt a new parse of the whole project, and a second copy of its result."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from dbt.constants import PARTIAL_PARSE_FILE_NAME
from dbt.parser import manifest as parser
from dbt.parser.manifest import ManifestLoader
from dbt.task import runnable

RULE_PREFIXES = ("analysis_", "margin_", "market_", "net_volume_", "peoples_portfolio_", "pnl_")


def is_rule(variable: str, value: Any) -> bool:
    """Whether a variable changes only compiled SQL, and neither the graph nor any setting."""
    if variable == "margin_rules" and str(value).lower() == "by_date":
        return False  # Only then do the models read the seed with the dates.
    return variable.startswith(RULE_PREFIXES) and not variable.endswith("_enabled")


def keep_parse_across_rules() -> None:
    """dbt parses everything again when any of --vars differs from the run before."""
    describe: Any = ManifestLoader.build_manifest_state_check

    def describe_without_rules(loader: Any) -> Any:
        config, given = loader.root_project, loader.root_project.cli_vars
        config.cli_vars = {name: value for name, value in given.items() if not is_rule(name, value)}
        try:
            return describe(loader)
        finally:
            config.cli_vars = given

    ManifestLoader.build_manifest_state_check = describe_without_rules  # type: ignore[method-assign]


def is_own_build() -> bool:
    """Whether this is `moex-marts build`, and not `moex-marts dbt`, whose artifacts are dbt's."""
    return bool(os.environ.get("MOEX_MARTS_OWN_SUMMARY"))


def write_manifest_once() -> None:
    """A build writes manifest.json after the parse and again at its end. Here, once for a parse."""
    write: Any = parser.write_manifest

    def write_if_old(manifest: Any, target_path: str) -> None:
        with suppress(OSError):
            written, parsed = (
                Path(target_path, name).stat().st_mtime
                for name in ("manifest.json", PARTIAL_PARSE_FILE_NAME)
            )
            if written > parsed and is_own_build():
                return
        write(manifest, target_path)

    vars(parser)["write_manifest"] = vars(runnable)["write_manifest"] = write_if_old
