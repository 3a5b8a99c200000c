"""Searoom: how often ships drift into or ram a structure, collide or run aground.

>>> import searoom
>>> result = searoom.run("my-study")
>>> result.sql("select * from marts.wind_farm_risk")
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from searoom.api import run, sql
    from searoom.flows.errors import InputError, SearoomError
    from searoom.flows.result import RunResult

# Loaded on first use, since every command and every worker imports this package.
_HOMES = {
    "InputError": "searoom.flows.errors",
    "RunResult": "searoom.flows.result",
    "SearoomError": "searoom.flows.errors",
    "run": "searoom.api",
    "sql": "searoom.api",
}

__all__ = ["InputError", "RunResult", "SearoomError", "run", "sql"]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version("searoom")
    if name not in _HOMES:
        raise AttributeError(f"module 'searoom' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
