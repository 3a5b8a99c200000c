"""Short hashes that say whether something has changed."""

import hashlib
import json
from functools import cache
from importlib.metadata import version
from pathlib import Path

from searoom import dashboards, dbt_project, flows, seeds, udfs

_CODE_SUFFIXES = {".py", ".sql", ".yml", ".yaml", ".csv", ".md", ".html", ".css", ".js"}
_LITTER = {"__pycache__", "target", "logs"}


def fingerprint(*values: object) -> str:
    text = json.dumps(values, sort_keys=True, default=repr)
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def content_fingerprint(*paths: Path) -> str:
    digests = []
    for path in paths:
        with path.open("rb") as file:
            digests.append(hashlib.file_digest(file, "sha256").hexdigest())
    return fingerprint(digests)


def folder_fingerprint(*folders: Path, without: Path | None = None) -> str:
    """Of the names and contents of the code and tables in these folders."""
    return fingerprint(
        [
            (path.relative_to(folder).as_posix(), content_fingerprint(path))
            for folder in folders
            for path in sorted(folder.rglob("*"))
            if path.suffix in _CODE_SUFFIXES
            and not _LITTER & set(path.relative_to(folder).parts)
            and not (without and path.is_relative_to(without))
        ]
    )


@cache
def reader_fingerprint() -> str:
    """Changes when a file might be read differently."""
    code, tables = Path(flows.__file__).parent, Path(seeds.__file__).parent
    return fingerprint(
        folder_fingerprint(code / "readers", code / "inputs", tables / "readers"),
        content_fingerprint(tables / "hazards.csv", tables / "beaufort.csv"),
    )


@cache
def code_fingerprint() -> str:
    """Changes when a result might be computed or shown differently."""
    packages = (dashboards, dbt_project, flows, seeds, udfs)
    return fingerprint(version("searoom"), folder_fingerprint(*(Path(one.__path__[0]) for one in packages)))
