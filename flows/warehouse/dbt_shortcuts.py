"""Work that dbt does for every node, and that a run can do without.

dbt has no setting for these, so they reach into it. None touches the SQL or a result. `pyproject.toml` holds dbt
to one minor version, and a test fails when a shortcut no longer takes effect.
"""

import marshal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import CodeType
from typing import Any

from searoom.flows.run.cache import keep

_MOST_TEMPLATES = 2000


def before_loading() -> None:
    """dbt's many classes then compile their serialisers when they are first used, and most never are."""
    from mashumaro.config import BaseConfig

    BaseConfig.lazy_compilation = True


@contextmanager
def taken(templates_file: Path) -> Iterator[None]:
    _skip_debug_events()
    with _templates_compiled_once(templates_file):
        yield


def _skip_debug_events() -> None:
    """dbt makes a dozen Protobuf messages for each node, also where no log takes them."""
    from dbt_common.events import base_types, event_manager

    event_class: Any = base_types.BaseEvent
    manager_class: Any = event_manager.EventManager
    make_message, fire_event = event_class.__init__, manager_class.fire_event

    class MessageOnDemand:
        def __get__(self, event: Any, _: type) -> Any:
            arguments, keywords = event.__dict__["given"]
            make_message(event, *arguments, **keywords)
            return event.__dict__["pb_msg"]

    def note_what_was_given(event: Any, *arguments: Any, **keywords: Any) -> None:
        event.__dict__["given"] = arguments, keywords

    def fire_unless_debug(manager: Any, event: Any, level: Any = None, *arguments: Any, **keywords: Any) -> None:
        if (level or event.level_tag()) != base_types.EventLevel.DEBUG:
            fire_event(manager, event, level, *arguments, **keywords)

    event_class.__init__, event_class.pb_msg = note_what_was_given, MessageOnDemand()
    manager_class.fire_event = fire_unless_debug


@contextmanager
def _templates_compiled_once(file: Path) -> Iterator[None]:
    """Keep the Python that Jinja makes of each model and macro. Jinja's own cache serves only its loaders."""
    from dbt_common.clients.jinja import MacroFuzzEnvironment
    from jinja2 import Undefined

    environment_class: Any = MacroFuzzEnvironment
    kept: dict[tuple[str, str], CodeType] = {}
    with suppress(OSError, EOFError, ValueError, TypeError):
        kept = marshal.loads(file.read_bytes())
    count, compile_anew = len(kept), environment_class.compile

    def compile_once(environment: Any, source: Any, *arguments: Any, **keywords: Any) -> Any:
        if arguments or keywords or not isinstance(source, str) or environment.undefined is not Undefined:
            return compile_anew(environment, source, *arguments, **keywords)
        key = type(environment).__name__, source
        if key not in kept:
            kept[key] = compile_anew(environment, source)
        return kept[key]

    environment_class.compile = compile_once
    yield
    if len(kept) > count:
        newest = dict(list(kept.items())[-_MOST_TEMPLATES:])
        keep(file, lambda path: path.write_bytes(marshal.dumps(newest)))
