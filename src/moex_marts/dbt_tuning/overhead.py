"""Spares dbt work that it would repeat or throw away in every run."""

import atexit
import marshal
import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from types import CodeType
from typing import Any

from dbt_common.clients import agate_helper
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.events.base_types import BaseEvent, EventLevel
from dbt_common.events.event_manager import EventManager

from moex_marts.output.whole_file import replacing

# A project has about a thousand. Past this many, most are those of earlier releases.
MOST_TEMPLATES = 5000


def reduce_overhead(cache_folder: Path) -> None:
    keep_compiled_templates(cache_folder)
    _keep_type_testers()
    _skip_unheard_events()


def keep_compiled_templates(folder: Path) -> None:
    """Jinja's own bytecode cache serves template loaders only, and dbt uses none."""
    versions = "-".join(version(name) for name in ("jinja2", "dbt-common"))
    path = folder / f"templates-{sys.implementation.cache_tag}-{versions}.marshal"
    stored: dict[str, CodeType] = {}
    with suppress(OSError, EOFError, ValueError, TypeError):
        stored = dict(marshal.loads(path.read_bytes()))
    used: dict[str, CodeType] = {}
    compile_anew: Any = MacroFuzzEnvironment.compile

    def compile_once(environment: Any, source: Any, *arguments: Any, **options: Any) -> Any:
        if arguments or options or not isinstance(source, str):
            return compile_anew(environment, source, *arguments, **options)
        key = sha256(ascii((type(environment).__name__, source)).encode()).hexdigest()
        if key not in used:
            used[key] = stored.get(key) or compile_anew(environment, source)
        return used[key]

    def save() -> None:
        if used.keys() - stored.keys():
            with suppress(OSError), replacing(path) as unfinished:
                kept = stored if len(stored) < MOST_TEMPLATES else {}
                unfinished.write_bytes(marshal.dumps(kept | used))

    MacroFuzzEnvironment.compile = compile_once  # type: ignore[method-assign, assignment]
    atexit.register(save)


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
