"""A copy of the dbt project and the seeds in the output folder: the record of how its figures were made."""

import shutil
from collections.abc import Mapping
from pathlib import Path

from searoom import dbt_project
from searoom.flows.seeds import SEEDS_FOLDER
from searoom.flows.warehouse import own_models

_PROJECT_FILES = ("dbt_project.yml", "profiles.yml", "macros/**/*.*", "models/**/*.*", "tests/**/*.*")


def stage_project(folder: Path, seeds: Mapping[str, str], own_files: Mapping[str, str] = {}) -> Path:
    """Write the project, the seeds (name → CSV) and the study's own models. Returns the project's folder."""
    shutil.rmtree(folder, ignore_errors=True)
    project = folder / "project"
    source = Path(dbt_project.__path__[0])
    for path in (path for pattern in _PROJECT_FILES for path in source.glob(pattern)):
        copy = project / path.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        # Without its mode, since a read-only install must not give a read-only project.
        shutil.copyfile(path, copy)
    (folder / "seeds").mkdir()
    for described in SEEDS_FOLDER.glob("*.yml"):
        shutil.copyfile(described, folder / "seeds" / described.name)
    for name, content in seeds.items():
        (folder / "seeds" / f"{name}.csv").write_text(content, encoding="utf-8")
    own_models.stage(project, own_files)
    return project
