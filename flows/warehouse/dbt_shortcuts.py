"""Work that dbt does for every command and every node, and that a run can do without.

dbt has no setting for these, so they reach into it. None touches the SQL or a result. `pyproject.toml` holds dbt
to one minor version, and `tests/flows/test_dbt_shortcuts.py` sees that they take effect.
"""

import hashlib
import pickle
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from searoom.flows.run.cache import cached, keep
from searoom.flows.warehouse.dbt_order import chain_costs, handing_out_in_order
from searoom.flows.warehouse.kept_code import KeptCode


@contextmanager
def taken(templates_file: Path, *, writes_sql: bool, has_own_models: bool) -> Iterator[None]:
    from dbt.compilation import Linker
    from dbt.context import base
    from dbt.contracts.graph.manifest import Manifest
    from dbt.contracts.graph.nodes import ParsedNode
    from dbt_common.behavior_flags import BehaviorFlagRendered

    # This walks the whole stack and every module, for a note on where a flag was declared.
    _replace(BehaviorFlagRendered, "_default_source", staticmethod(lambda: "dbt"))
    _replace(base, "get_context_modules", cache(base.get_context_modules))
    _replace(Linker, "get_graph_summary", lambda *_: {})
    if not writes_sql:
        _replace(ParsedNode, "write_node", lambda *_: None)
    if not has_own_models:
        # None of our models reads the variable `graph`, and `dbt build` in the suite sees that they form no cycle.
        _replace(Manifest, "build_flat_graph", lambda _: None)
        _replace(Linker, "find_cycles", lambda _: None)
    _keep_the_parse_unpacked()
    _index_the_tags()
    _keep_the_cores_busy()
    _trust_the_project_file()
    _skip_debug_events()
    _bind_macros_in_bulk()
    with _templates_compiled_once(templates_file):
        yield


def _replace(owner: object, name: str, replacement: object) -> None:
    """Fails where dbt no longer has the name, since the shortcut would otherwise be lost in silence."""
    getattr(owner, name)
    setattr(owner, name, replacement)


def _trust_the_project_file() -> None:
    """dbt derives a JSON schema for its settings files at each start. They are ours, and the suite checks them."""
    from dbt.adapters.duckdb.credentials import DuckDBCredentials
    from dbt.contracts import project
    from dbt.contracts.selection import SelectorFile

    for checked in (
        project.Project,
        project.ProjectFlags,
        project.PackageConfig,
        project.Configuration,
        project.ProfileConfig,
        DuckDBCredentials,
        SelectorFile,
    ):
        _replace(checked, "json_schema", classmethod(lambda _: {}))


def _keep_the_parse_unpacked() -> None:
    """To read its stored parse, dbt first writes a reader for each of 120 classes. A pickle needs none."""
    from dbt.contracts.graph.manifest import Manifest

    def from_msgpack(packed: bytes, **options: Any) -> Any:
        file, manifest = cached(f"{hashlib.sha256(packed).hexdigest()[:20]}.parse"), Manifest()
        with suppress(Exception):  # Whatever is wrong with the file, it is written again.
            vars(manifest).update(pickle.loads(file.read_bytes()))
            return manifest
        manifest = Manifest.__mashumaro_from_msgpack__(packed, **options)
        parts = {name: part for name, part in vars(manifest).items() if name != "_lock"}
        keep(file, lambda path: path.write_bytes(pickle.dumps(parts)))
        return manifest

    _replace(Manifest, "from_msgpack", staticmethod(from_msgpack))


def _index_the_tags() -> None:
    """For each tag of a selection, dbt tries every node's tags against it as a pattern. Ours are plain names."""
    from dbt.graph.selector_methods import TagSelectorMethod

    indexes: dict[frozenset[str], dict[str, list[str]]] = {}

    def search(method: Any, included: set[str], tag: str) -> list[str]:
        if (key := frozenset(included)) not in indexes:
            indexes[key] = defaultdict(list)
            for node_id, node in method.all_nodes(key):
                for one in getattr(node, "tags", ()):
                    indexes[key][one].append(node_id)
        return indexes[key][tag]

    _replace(TagSelectorMethod, "search", search)


def _keep_the_cores_busy() -> None:
    from dbt.graph.queue import GraphQueue
    from dbt.task.build import BuildTask

    _replace(GraphQueue, "_get_scores", staticmethod(chain_costs))
    _replace(BuildTask, "handle_job_queue", handing_out_in_order(BuildTask.handle_job_queue))


def _bind_macros_in_bulk() -> None:
    """dbt binds its own 500 macros to each node twice, one by one, though a node calls a handful."""
    from dbt.clients.jinja import MacroGenerator
    from dbt.context.macros import MacroNamespace, MacroNamespaceBuilder
    from dbt.context.manifest import ManifestContext

    add_one_by_one, gather_one_by_one = MacroNamespaceBuilder.add_macros, ManifestContext.to_dict

    def add_macros(builder: Any, macros: Any, context: dict[str, Any]) -> None:
        first = next(iter(macros), None)
        if first is None or first.package_name not in builder.internal_package_names:
            return add_one_by_one(builder, macros, context)
        bound = builder.internal_packages[first.package_name] = {}
        for macro in macros:
            bound[macro.name] = one = MacroGenerator.__new__(MacroGenerator)
            one.context, one.macro, one.node, one.stack = context, macro, builder.node, builder.thread_ctx

    def to_dict(context: Any) -> Any:
        if not isinstance(context.namespace, MacroNamespace):
            return gather_one_by_one(context)
        names = super(ManifestContext, context).to_dict()
        for macros in reversed(list(context.namespace._search_order())):
            names.update(macros)
        return names

    _replace(MacroNamespaceBuilder, "add_macros", add_macros)
    _replace(ManifestContext, "to_dict", to_dict)


def _skip_debug_events() -> None:
    """dbt makes a dozen Protobuf messages for each node, also where no log takes them."""
    from dbt_common.events import base_types, event_manager

    event_class: Any = base_types.BaseEvent
    make_message, fire_event = event_class.__init__, event_manager.EventManager.fire_event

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
    _replace(event_manager.EventManager, "fire_event", fire_unless_debug)


@contextmanager
def _templates_compiled_once(file: Path) -> Iterator[None]:
    """Keep the Python that Jinja makes of each model and macro. Jinja's own cache serves only its loaders."""
    from dbt_common.clients.jinja import MacroFuzzEnvironment
    from jinja2 import Undefined

    environment_class: Any = MacroFuzzEnvironment
    kept, compile_anew = KeptCode(file), environment_class.compile

    def compile_once(environment: Any, source: Any, *arguments: Any, **keywords: Any) -> Any:
        if arguments or keywords or not isinstance(source, str) or environment.undefined is not Undefined:
            return compile_anew(environment, source, *arguments, **keywords)
        return kept.of(type(environment).__name__ + source, lambda: compile_anew(environment, source))

    environment_class.compile = compile_once
    yield
    kept.save()
