import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
MAY_IMPORT = {
    "udfs": {"udfs"},
    "dashboards": {"dashboards"},
    "flows": {"flows", "udfs", "dashboards", "seeds", "dbt_project"},
}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = [f"{prefix}{alias.name}.".split(".") for alias in node.names]
            yield from (name[1] for name in names if name[0] == "searoom")


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    found = {(path.name, part) for path in (ROOT / folder).rglob("*.py") for part in imported_parts(path)}

    assert found
    assert {(name, part) for name, part in found if part not in MAY_IMPORT[folder]} == set()
