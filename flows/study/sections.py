"""The sections of settings, each filled up with the defaults in its seed."""

import importlib
import json
import pkgutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from searoom.flows import settings
from searoom.flows.seeds import read_seed
from searoom.flows.study.options import Strict

# A variant that gives one of a pair drops the other, which it would else inherit.
_RIVALS = {
    "engine_failures_per_hour": "engine_failures_per_nm",
    "engine_failures_per_nm": "engine_failures_per_hour",
}


@dataclass(frozen=True)
class Assumption:
    setting: str
    value: str | None
    unit: str
    meaning: str
    source: str
    is_default: bool


@cache
def section_models() -> dict[str, type[Strict]]:
    names = sorted(module.name for module in pkgutil.iter_modules(settings.__path__))
    return {name: importlib.import_module(f"{settings.__name__}.{name}").Settings for name in names}


def overlay(lower: Mapping[str, Any], upper: Mapping[str, Any]) -> dict[str, Any]:
    """`upper` laid over `lower`, table by table."""
    merged = dict(lower)
    for key, value in upper.items():
        below = merged.get(key)
        if isinstance(below, dict) and isinstance(value, dict):
            merged[key] = overlay(below, value)
        else:
            merged[key] = value
    return merged


def inherit(base: Mapping[str, Any], stated: Mapping[str, Any]) -> dict[str, Any]:
    """The sections that a variant states, laid over those of the base case."""
    kept = {
        section: {key: value for key, value in table.items() if _RIVALS.get(key) not in stated.get(section, {})}
        for section, table in base.items()
    }
    return overlay(kept, stated)


def nest(dotted: Mapping[str, Any]) -> dict[str, Any]:
    """Turn keys such as `causation.head_on` into tables."""
    nested: dict[str, Any] = {}
    for key, value in dotted.items():
        head, _, rest = key.partition(".")
        nested = overlay(nested, {head: nest({rest: value}) if rest else value})
    return nested


def spread_over_tables(section: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Where the defaults have a table, such as causation by hazard, let one number stand for all of it."""
    defaults = _defaults(section)
    return {
        key: dict.fromkeys(defaults[key], value)
        if isinstance(defaults.get(key), dict) and not isinstance(value, dict)
        else value
        for key, value in given.items()
    }


def with_defaults(section: str, given: Mapping[str, Any]) -> dict[str, Any]:
    return overlay(_defaults(section), given)


def assumptions(section: str, values: Strict, given: Mapping[str, Any], origin: str) -> Iterator[Assumption]:
    """Every setting of a section, with where its value comes from."""
    for row in read_seed(f"settings/{section}"):
        value: Any = values.model_dump()
        part: Any = given
        for key in row["key"].split("."):
            value = value[key]
            part = part.get(key) if isinstance(part, dict) else part
        yield Assumption(
            setting=f"{section}.{row['key']}",
            value=_as_text(value),
            unit=row["unit"],
            meaning=row["meaning"],
            source=row["source"] if part is None else origin,
            is_default=part is None,
        )


def _defaults(section: str) -> dict[str, Any]:
    rows = read_seed(f"settings/{section}")
    return nest({row["key"]: _from_text(row["default"]) for row in rows})


def _from_text(text: str) -> Any:
    """A default as pydantic should see it. It reads numbers and truth values from text itself."""
    if text.startswith(("[", "{")):
        return json.loads(text)
    return text or None


def _as_text(value: Any) -> str | None:
    if isinstance(value, float):
        return f"{value:.12g}"
    return None if value is None else str(value)
