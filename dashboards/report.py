"""The report."""

from pathlib import Path


def write_report(marts: Path, report: Path) -> None:
    """Write one HTML file from a folder of marts."""
    names = "".join(f"<li>{path.stem}</li>" for path in sorted(marts.glob("*.parquet")))
    report.write_text(f"<!doctype html><title>Marts</title><ul>{names}</ul>", encoding="utf-8")
