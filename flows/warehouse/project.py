"""A copy of the dbt project and the seeds in the output folder: the record of how its figures were made."""

import shutil
from collections.abc import Mapping
from pathlib import Path

from searoom import dbt_project
from searoom.flows.seeds import SEEDS_FOLDER

_NOT_COPIED = shutil.ignore_patterns("*.py", "__pycache__", "target", "logs", "*.duckdb", ".user.yml")


def stage_project(folder: Path, seeds: Mapping[str, str]) -> Path:
    """Write the project, and the seeds given as name → CSV. Returns the project's own folder."""
    shutil.rmtree(folder, ignore_errors=True)
    project = folder / "project"
    # Plain copies, since a read-only install must not give a read-only project.
    shutil.copytree(dbt_project.__path__[0], project, ignore=_NOT_COPIED, copy_function=shutil.copyfile)
    for path in [project, *project.rglob("*/")]:
        path.chmod(path.stat().st_mode | 0o700)
    (folder / "seeds").mkdir()
    for described in SEEDS_FOLDER.glob("*.yml"):
        shutil.copyfile(described, folder / "seeds" / described.name)
    for name, content in seeds.items():
        (folder / "seeds" / f"{name}.csv").write_text(content, encoding="utf-8")
    return project
