"""Work that dbt does as it loads and for every node, and that a run can do without.

dbt has no setting for these, so they reach into it. None touches the SQL or a result. `pyproject.toml` holds dbt
to one minor version, and `tests/flows/test_dbt_shortcuts.py` sees that they take effect.
"""

import marshal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.abc import MetaPathFinder
from pathlib import Path
from types import CodeType
from typing import Any

from searoom.flows.run.cache import keep

_MOST_TEMPLATES = 2000


def before_loading() -> None:
    _make_serialisers_on_demand()
    _spare_pyarrow_pandas()


@contextmanager
def taken(templates_file: Path, *, writes_sql: bool) -> Iterator[None]:
    from dbt.contracts.graph import nodes
    from dbt_common import behavior_flags

    # This walks the whole stack and every module, for a note on where a flag was declared.
    flag_class: Any = behavior_flags.BehaviorFlagRendered
    flag_class._default_source = staticmethod(lambda: "dbt")
    if not writes_sql:
        node_class: Any = nodes.ParsedNode
        node_class.write_node = lambda *_: None
    _skip_debug_events()
    with _templates_compiled_once(templates_file):
        yield


def _make_serialisers_on_demand() -> None:
    """mashumaro writes `to_dict` and `from_dict` for each of dbt's 300 classes as it loads, and few are ever called."""
    import mashumaro.mixins.dict
    from mashumaro.config import BaseConfig

    class MethodOnDemand:
        def __init__(self, owner: type, name: str, make: Callable[[type], None]) -> None:
            self.owner, self.name, self.make = owner, name, make

        def __get__(self, instance: Any, kind: type) -> Any:
            self.make(self.owner)
            return vars(self.owner)[self.name].__get__(instance, kind)

    def postponed(make: Callable[..., None], method: str) -> Callable[..., None]:
        def make_later(owner: type, **other_format: Any) -> None:
            if other_format:
                return make(owner, **other_format)
            for name in (method, f"__mashumaro_{method}__"):
                setattr(owner, name, MethodOnDemand(owner, name, make))

        return make_later

    mixin: Any = mashumaro.mixins.dict
    mixin.compile_mixin_packer = postponed(mixin.compile_mixin_packer, "to_dict")
    mixin.compile_mixin_unpacker = postponed(mixin.compile_mixin_unpacker, "from_dict")
    BaseConfig.lazy_compilation = True


def _spare_pyarrow_pandas() -> None:
    """pyarrow loads pandas only to ask whether a value is a Series. Refused once, it waits until it needs pandas."""
    import pyarrow as pa

    class NoPandas(MetaPathFinder):
        def find_spec(self, name: str, *_: Any, **__: Any) -> None:
            if name == "pandas":
                raise ModuleNotFoundError(name)

    sys.meta_path.insert(0, finder := NoPandas())
    pa.array([0.0])
    sys.meta_path.remove(finder)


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
