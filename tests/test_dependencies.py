"""pyproject.toml names what the source imports, with the lower bounds that `.ci/lowest` runs."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions, version
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NEEDED = {canonicalize_name(one.name): one for one in map(Requirement, PROJECT["dependencies"])}


def test_each_lower_bound_is_the_version_that_is_tried():
    tried = dict(line.split("==") for line in (ROOT / ".ci" / "lowest.txt").read_text().split())
    bounds = {name: part.version for name, one in NEEDED.items() for part in one.specifier if part.operator == ">="}

    untried = {name for name in NEEDED if Version(bounds[name]) != Version(tried.get(name, "0"))}

    assert untried == set(), "Type `make requirements`, and raise a bound that cannot be installed."


@pytest.mark.parametrize("name", ["numba", "dbt-core", "dbt-duckdb", "dbt-common", "mashumaro", "utide"])
def test_a_library_whose_private_names_we_use_is_held_below_its_next_minor_version(name):
    major, minor, *_ = Version(version(name)).release

    assert not NEEDED[name].specifier.contains(f"{major}.{minor + 1}")


def test_the_dependencies_are_what_the_source_imports():
    modules = set()
    for path in (path for part in ("dashboards", "flows", "searoom", "udfs") for path in (ROOT / part).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                modules |= {name.partition(".")[0] for name in names}
    homes = packages_distributions()
    modules -= {"searoom", *sys.stdlib_module_names}
    imported = {canonicalize_name(home) for module in modules for home in homes.get(module, ())}
    extras = {Requirement(one).name for one in PROJECT["optional-dependencies"]["all"]}

    # The report holds a copy of Plotly's script, and imports none of its Python. UTide is loaded by name.
    assert NEEDED.keys() - imported <= {"plotly", "utide"}
    # These come with dbt-core, prefect-dask and numba.
    assert imported - NEEDED.keys() - extras <= {"dbt-adapters", "distributed", "llvmlite"}
