"""Spares dbt work that it would repeat or throw away in every run."""

import json
from functools import cache
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.clients import agate_helper, system
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.events.base_types import BaseEvent, EventLevel
from dbt_common.events.event_manager import EventManager

from moex_marts.dbt_tuning.kept import Kept


def reduce_overhead(cache_folder: Path) -> None:
    keep_compiled_templates(cache_folder)
    _keep_type_testers()
    _skip_unheard_events()
    _write_json_at_once()
    # To find this name, dbt reads the source of every frame on the stack.
    BehaviorFlagRendered._default_source = staticmethod(lambda: "dbt.adapters")  # type: ignore[method-assign]


def keep_compiled_templates(folder: Path) -> None:
    """Jinja's own bytecode cache serves template loaders only, and dbt uses none."""
    versions = "-".join(version(name) for name in ("jinja2", "dbt-common"))
    kept = Kept(folder, f"templates-{versions}")
    compile_anew: Any = MacroFuzzEnvironment.compile

    def compile_once(environment: Any, source: Any, *arguments: Any, **options: Any) -> Any:
        if arguments or options or not isinstance(source, str):
            return compile_anew(environment, source, *arguments, **options)
        kind = type(environment).__name__
        return kept.result((kind, source), lambda: compile_anew(environment, source))

    MacroFuzzEnvironment.compile = compile_once  # type: ignore[method-assign, assignment]


def _write_json_at_once() -> None:
    """`json.dump` encodes in Python, and `json.dumps` in C."""

    def dump(data: Any, file: Any, **options: Any) -> None:
        file.write(json.dumps(data, **options))

    vars(system)["json"] = SimpleNamespace(**vars(json) | {"dump": dump})


def _keep_type_testers() -> None:
    """For each query's result, dbt makes two date parsers with all their regular expressions."""
    build: Any = cache(agate_helper.build_type_tester)

    def build_once(text_columns: Any, string_null_values: Any = ("null", "")) -> Any:
        return build(frozenset(text_columns), string_null_values and tuple(string_null_values))

    agate_helper.build_type_tester = build_once
    agate_helper.empty_table = cache(agate_helper.empty_table)


class _MessageOnFirstUse:
    fill: Any = staticmethod(BaseEvent.__init__)

    def __get__(self, event: Any, owner: type) -> Any:
        arguments, fields = vars(event)["given"]
        self.fill(event, *arguments, **fields)
        return vars(event)["pb_msg"]


def _skip_unheard_events() -> None:
    """dbt builds and formats each debug event, and only then finds that no log takes it."""

    def remember(event: Any, *arguments: Any, **fields: Any) -> None:
        vars(event)["given"] = arguments, fields

    BaseEvent.__init__ = remember  # type: ignore[method-assign, assignment]
    BaseEvent.pb_msg = _MessageOnFirstUse()
    fire: Any = EventManager.fire_event

    def fire_if_heard(manager: Any, event: Any, level: Any = None, **options: Any) -> None:
        is_unheard = (
            (level or event.level_tag()) == EventLevel.DEBUG
            and not options.get("force_warn_or_error_handling")
            and all(logger.level != EventLevel.DEBUG for logger in manager.loggers)
        )
        if not is_unheard:
            fire(manager, event, level, **options)

    EventManager.fire_event = fire_if_heard  # type: ignore[method-assign, assignment]
