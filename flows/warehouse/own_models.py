"""The analyst's own dbt models: the study's folder `models`, as a package of the staged project."""

import codecs
import re
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from searoom import dbt_project
from searoom.dashboards.exports.catalogue import COLUMNS, MAX_NAME_LENGTH
from searoom.flows.errors import InputError
from searoom.flows.run.walking import files_under
from searoom.flows.study.loader import Study

PACKAGE = SCHEMA = "own"
FOLDER = "models"
MAX_FILES = 1000
MAX_FILE_BYTES = 1_000_000

_SUFFIXES = {".sql", ".py", ".yml", ".yaml", ".md"}
_HIDDEN = (".", "~$", "__pycache__")
_MODEL_SUFFIXES = {".sql", ".py"}
_APART = ("tests", "macros")
"""Folders in `models` that hold singular tests and macros, which dbt keeps beside its models."""
_PROJECT = f"""name: {PACKAGE}
version: "1.0.0"
models:
  {PACKAGE}:
    +materialized: table
    +persist_docs: {{relation: true, columns: true}}
"""
# dbt only warns of a test or a description whose model is misspelt, and the test would then never run.
_REFUSED_WARNINGS = '{"error": ["NodeNotFoundOrDisabled", "NoNodeForYamlKey"]}'
STRICT_PARSE = ("--warn-error-options", _REFUSED_WARNINGS)
_READS_FILES = re.compile(
    r"\b(read_\w+|\w+_(scan|read)|glob|env_var|getenv)\s*\(|\b(from|join)\s*'|\battach\s|external_location"
    r"|\.(csv|tsv|parquet|json\w*|ndjson|xlsx|duckdb|db|gz|zst)\b",
    re.IGNORECASE,
)


def find_files(study_folder: Path, *, is_strict: bool = True) -> list[Path]:
    """The files of `models` that dbt would read."""
    files = files_under(study_folder / FOLDER, lambda path: path.name.startswith(_HIDDEN), is_strict=is_strict)
    return sorted(path for path in files if path.suffix.lower() in _SUFFIXES)


def files_and_warnings(study: Study) -> tuple[dict[str, str], list[tuple[str, str]]]:
    """The files that a run builds, and the code and message of each warning. Raises InputError."""
    return (read_files(study.folder), []) if study.base.settings["run"].own_models else ({}, _left_out(study.folder))


def may_read_other_files(files: Mapping[str, str]) -> bool:
    """No fingerprint covers those, so such models are built on every run."""
    return any(name.endswith(".py") or _READS_FILES.search(text) for name, text in files.items())


def _left_out(study_folder: Path) -> list[tuple[str, str]]:
    count = sum(path.suffix.lower() in _MODEL_SUFFIXES for path in find_files(study_folder, is_strict=False))
    message = (
        f"The study's own models were left out ({count} in the folder {FOLDER}). They run the study's code: "
        "if you trust it, set own_models = true under [run]."
    )
    return [("own_models_left_out", message)] if count else []


def read_files(study_folder: Path) -> dict[str, str]:
    """Each file's text by its path in the package. Raises InputError."""
    paths, files = find_files(study_folder), dict[str, str]()
    if len(paths) > MAX_FILES:
        raise InputError(f"{study_folder / FOLDER} holds over {MAX_FILES:,} files. Keep only dbt models there.")
    taken = {path.stem.casefold(): "a built-in model" for path in Path(dbt_project.__path__[0]).glob("models/**/*.sql")}
    for path in paths:
        inner = PurePosixPath(path.relative_to(study_folder / FOLDER).as_posix()).with_suffix(path.suffix.lower())
        label, is_apart = f"{FOLDER}/{inner}", inner.parts[0] in _APART
        if not is_apart and inner.suffix in _MODEL_SUFFIXES:
            _claim_name(inner.stem, label, taken)
        text = files[str(inner) if is_apart else label] = _text(path, label)
        if placing := re.search(r"\bmacro\s+(\w*generate_(?:schema|database)_name)\b", text):
            raise InputError(f"{label}: remove the macro {placing[1]}. A study's models go to the schema {SCHEMA}.")
    if not any(PurePosixPath(name).suffix in _MODEL_SUFFIXES | {".yml", ".yaml"} for name in files):
        raise InputError(
            f"run.own_models is true, but {study_folder / FOLDER} holds no model. Write one there, such as "
            "worst_turbines.sql, or remove the setting."
        )
    return files


def _claim_name(name: str, label: str, taken: dict[str, str]) -> None:
    if not re.fullmatch(r"[^\W\d]\w*", name):
        raise InputError(
            f"{label}: the name of a model starts with a letter, and has only letters, digits and _. Rename it."
        )
    if len(name) > MAX_NAME_LENGTH or name.casefold() == COLUMNS:
        raise InputError(
            f"{label}: exports need a name of at most {MAX_NAME_LENGTH} characters, other than '{COLUMNS}'. Rename it."
        )
    if taken.setdefault(name.casefold(), label) != label:
        raise InputError(f"{label}: {taken[name.casefold()]} has the name '{name}' too. Rename it.")


def require_plain_names(tables: Iterable[tuple[str, str]]) -> None:
    """`tables` are the schema and name of all that is exported, the marts first. An alias can name a model too."""
    taken: dict[str, str] = {}
    for schema, name in tables:
        _claim_name(name, f"The own table '{name}'" if schema == SCHEMA else "a mart", taken)


def _text(path: Path, label: str) -> str:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"{label} is over {MAX_FILE_BYTES:,} bytes, so it is no model. Move it elsewhere.")
        content = path.read_bytes()
        is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig").replace("\r\n", "\n")
    except OSError as error:
        raise InputError(f"{label} cannot be opened: {error.strerror}. Check its permissions.") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{label}, line {line}: this is not UTF-8. Save the file as UTF-8.") from None
    # A query from an SQL editor ends in a semicolon, and dbt puts it in brackets.
    return re.sub(r";\s*\Z", "\n", text) if path.suffix.lower() == ".sql" else text


def folder_in(project: Path) -> Path:
    return project / "dbt_packages" / PACKAGE


def stage(project: Path, files: Mapping[str, str]) -> None:
    """The package is there without models too, since a new package would make dbt parse everything again."""
    for name, text in {"dbt_project.yml": _PROJECT, **files}.items():
        path = folder_in(project) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="")


def are_staged(project: Path) -> bool:
    return any(path.is_dir() for path in folder_in(project).glob("*"))


def tell_failure(failure: Mapping[str, Any]) -> str:
    """dbt's message, after the file as the study has it."""
    message = re.sub(rf"(?<![\w/])({'|'.join(_APART)})/", rf"{FOLDER}/\1/", failure["message"].strip())
    if failure["file"] is None:
        return f"dbt cannot read the study's folder {FOLDER}: {message}"
    file = Path(failure["file"]).as_posix()
    label = f"{FOLDER}/{file}" if file.startswith(_APART) else file
    what = f"the test {failure['failed']} found faulty rows. " if failure["status"] in ("fail", "warn") else ""
    return f"{label}: {what}{message}"
