"""The seeds that a study runs with: the built-in ones, less those that its `seeds` folder replaces."""

import csv
import io
import math
from collections.abc import Iterator
from pathlib import Path

from searoom.flows.errors import InputError, suggest
from searoom.flows.run.walking import entries
from searoom.flows.seeds import SEEDS_FOLDER, read_seed

# These are looked up by their first column, so a replacement must have each of the built-in rows.
_FIXED_ROWS = (
    "beaufort",
    "size_classes",
    "ship_types",
    "engine_failures",
    "hazards",
    "uncertain_factors",
    "hazard_outcomes",
    "ship_oil",
)
_PLAUSIBLE_FACTOR = 100
"""1,234 may be meant as thousands only if that is within this factor of the column's largest built-in value."""


def own_seed_files(study_folder: Path) -> list[Path]:
    files = entries(study_folder / "seeds")
    return sorted(path for path in files if path.suffix.lower() == ".csv" and not path.name.startswith("."))


def seeds_of(study_folder: Path) -> dict[str, str]:
    """Each seed's name and its content as plain CSV."""
    seeds = {path.stem: path.read_text(encoding="utf-8") for path in sorted(SEEDS_FOLDER.glob("*.csv"))}
    for path in own_seed_files(study_folder):
        name = path.stem.lower()
        if name not in seeds:
            raise InputError(f"{path}: there is no built-in seed '{name}' to replace. {suggest(name, seeds)}")
        seeds[name] = _replacement(path, name)
    return seeds


def _replacement(path: Path, name: str) -> str:
    built_in = read_seed(name)
    rows = list(_own_rows(path, name, {column: [row[column] for row in built_in] for column in built_in[0]}))
    if not rows:
        raise InputError(f"{path} has no rows. Fill it, or remove it to use the built-in seed.")
    _require_rows(path, name, rows, built_in)
    content = io.StringIO()
    writer = csv.DictWriter(content, list(built_in[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return content.getvalue()


def _own_rows(path: Path, name: str, built_in: dict[str, list[str]]) -> Iterator[dict[str, str]]:
    """The file's rows, written as the built-in seed's are. `built_in` has that seed's cells by column."""
    # The readers are slow to import, and most studies have no seed of their own.
    from searoom.flows.readers.small_tables import read_small_table
    from searoom.flows.readers.specs import Column

    columns = []
    for column, cells in built_in.items():
        if any(cells) and all(_is_number(cell) for cell in cells if cell):
            most = _PLAUSIBLE_FACTOR * max(abs(float(cell)) for cell in cells if cell)
            columns.append(Column(column, "number", least=-most, most=most))
        else:
            columns.append(Column(column, "text"))
    for line, given in read_small_table(path, columns):
        row = {"source": f"seeds/{path.name} of the study", **given}
        for column in (column for column in built_in if column not in row):
            raise InputError(f"{path}: the column '{column}' is missing. Copy the built-in {SEEDS_FOLDER / name}.csv.")
        yield {column: _as_text(row[column], built_in[column], f"{path}, line {line}: {column}") for column in built_in}


def _as_text(value: str | float | None, built_in: list[str], place: str) -> str:
    if value is None and all(map(_is_number, built_in)):
        raise InputError(f"{place} is empty. Write a number.")
    if not isinstance(value, float):
        return value or ""
    if value < 0 <= min(float(cell) for cell in built_in if cell):
        raise InputError(f"{place} is {value:g}. Write a number that is not negative.")
    # dbt takes a column's type from its text.
    is_whole = value.is_integer() and all(cell.lstrip("-").isdigit() for cell in built_in if cell)
    return str(int(value)) if is_whole else repr(value)


def _is_number(text: str) -> bool:
    try:
        return math.isfinite(float(text))
    except ValueError:
        return False


def _require_rows(path: Path, name: str, rows: list[dict[str, str]], built_in: list[dict[str, str]]) -> None:
    if "probability" in built_in[0] and abs(sum(float(row["probability"]) for row in rows) - 1) > 1e-3:
        raise InputError(f"{path}: the probabilities do not add up to 1. Correct them.")
    if name not in _FIXED_ROWS and not name.endswith("_constants"):
        return
    key = list(built_in[0])[: 2 if name == "engine_failures" else 1]
    given = [tuple(row[column] for column in key) for row in rows]
    wanted = [tuple(row[column] for column in key) for row in built_in]
    for value in [*wanted, *given]:
        if given.count(value) != 1 or value not in wanted:
            raise InputError(
                f"{path}: {', '.join(key)} = {', '.join(value)} has {given.count(value)} rows, where the "
                f"built-in seed has {wanted.count(value)}. Keep the built-in rows, and change their values."
            )
