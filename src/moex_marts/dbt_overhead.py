"""Spares dbt work that it would repeat or throw away in every run. No result depends on this."""

import atexit
import marshal
import sys
from contextlib import suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from types import CodeType
from typing import Any

from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.events.base_types import EventLevel
from dbt_common.events.event_manager import EventManager

from moex_marts.output.whole_file import replacing

# A project has about a thousand. Past this many, most are those of earlier releases.
MOST_TEMPLATES = 5000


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


def skip_unheard_events() -> None:
    """dbt formats each debug event for each log, and only then finds that no log takes it."""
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
