"""Spares dbt a new parse of the whole project, and a second copy of its result."""

from typing import Any

from dbt.cli import requires
from dbt.parser.manifest import ManifestLoader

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


def write_manifest_once() -> None:
    """A build writes manifest.json after the parse, and again at its end."""
    parse: Any = vars(requires)["parse_manifest"]

    def parse_quietly(config: Any, write_timings: bool, write: bool, *others: Any) -> Any:
        return parse(config, write_timings, write and config.args.WHICH != "build", *others)

    vars(requires)["parse_manifest"] = parse_quietly
