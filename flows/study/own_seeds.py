"""The seeds that a study runs with: the built-in ones, less those that its `seeds` folder replaces."""

import codecs
import csv
import io
import math
from pathlib import Path

from searoom.flows.errors import InputError, suggest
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


def own_seed_files(study_folder: Path) -> list[Path]:
    files = (study_folder / "seeds").glob("*")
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
    columns = list(built_in[0])
    numeric = {column for column in columns if all(_is_number(row[column]) for row in built_in)}
    rows = []
    for line, row in _rows(path):
        row.setdefault("source", f"seeds/{path.name} of the study")
        for column in columns:
            if column not in row:
                raise InputError(
                    f"{path}: the column '{column}' is missing. Copy the built-in {SEEDS_FOLDER / name}.csv."
                )
            if column in numeric:
                row[column] = _number(row[column], f"{path}, line {line}: {column}", [one[column] for one in built_in])
        rows.append({column: row[column] for column in columns})
    _require_rows(path, name, rows, built_in)
    content = io.StringIO()
    writer = csv.DictWriter(content, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return content.getvalue()


def _rows(path: Path) -> list[tuple[int, dict[str, str]]]:
    content = path.read_bytes()
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Only the notes on sources can hold letters that a wrong code page would spoil.
    lines = content.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace").splitlines()
    header = next((line for line in lines if line.strip(" ,;\t")), "")
    reader = csv.reader(lines, delimiter=max(",;\t", key=header.count))
    filled = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()]
    if len(filled) < 2:
        raise InputError(f"{path} has no rows. Fill it, or remove it to use the built-in seed.")
    names = [cell.lower() for cell in filled[0][1]]
    for line, row in filled[1:]:
        if any(row[len(names) :]) or len(row) < len(names):
            raise InputError(
                f"{path}, line {line}: {len(row)} values stand under {len(names)} columns. Correct the row."
            )
    return [(line, dict(zip(names, row, strict=False))) for line, row in filled[1:]]


def _number(text: str, place: str, built_in: list[str]) -> str:
    number = text.replace(",", ".")
    looks_grouped = "," in text and len(text.rpartition(",")[2]) == 3 and not text.lstrip("-").startswith("0")
    if not _is_number(number) or looks_grouped:
        raise InputError(f"{place} is '{text}'. Write a plain number with a decimal point.")
    if float(number) < 0 <= min(map(float, built_in)):
        raise InputError(f"{place} is {text}. Write a number that is not negative.")
    return number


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
