"""An Excel workbook with a sheet for each mart, a sheet of contents and one of columns."""

import math
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import XlsxFileError
from xlsxwriter.worksheet import Worksheet

from searoom.dashboards.exports.catalogue import GEOMETRY, Catalogue, Mart, quoted

MOST_ROWS = 1_048_575
"""Excel's limit, less the header."""
_MOST_CHARACTERS = 32_767
_MARK = "Exported by Searoom"


def write(catalogue: Catalogue, file: Path) -> list[str]:
    """A mart that is too long for a sheet is left out whole, since a part of it would give wrong sums."""
    too_long = {
        mart.name: f"Left out: its {mart.row_count:,} rows are more than a sheet holds. Export one variant, or CSV."
        for mart in catalogue.marts
        if mart.row_count > MOST_ROWS
    }
    options = {"constant_memory": True, "nan_inf_to_errors": True, "tmpdir": str(file.parent), "use_zip64": True}
    try:
        with Workbook(file, options) as workbook:
            workbook.set_properties({"title": catalogue.study, "comments": f"{_MARK}, run {catalogue.run_id}"})
            sheets = _Sheets(workbook)
            sheets.add_contents(catalogue, too_long)
            sheets.add_columns(catalogue)
            for mart in catalogue.marts:
                if mart.row_count and mart.name not in too_long:
                    sheets.add_mart(mart)
    except XlsxFileError as error:
        raise OSError(str(error)) from error
    return [f"{name}: {why}" for name, why in too_long.items()] + sorted(sheets.notes)


class _Sheets:
    def __init__(self, workbook: Workbook) -> None:
        self.notes: set[str] = set()
        self._workbook = workbook
        # The quote keeps text that looks like a formula from turning into one when the cell is edited.
        self._text = workbook.add_format({"quote_prefix": True})
        self._time = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"})

    def add_contents(self, catalogue: Catalogue, left_out: dict[str, str]) -> None:
        sheet = self._workbook.add_worksheet("Contents")
        for column, width in enumerate((28, 11, 100, 70)):
            sheet.set_column(column, column, width)
        sheet.write_string(
            0, 0, f"Searoom: {catalogue.study}", self._workbook.add_format({"bold": True, "font_size": 15})
        )
        sheet.write_string(1, 0, f"Run {catalogue.run_id}. The sheet Columns explains every column and its unit.")
        if catalogue.made_up:
            warning = self._workbook.add_format({"bold": True, "font_color": "#a63c00"})
            sheet.write_string(2, 0, f"Made-up data. {catalogue.made_up}", warning)
        self._header(sheet, 4, [(name, "") for name in ("Sheet", "Rows", "What it holds", "Note")])
        for row, mart in enumerate(catalogue.marts, 5):
            note = left_out.get(mart.name) or mart.why_empty
            self._row(sheet, row, [mart.name, mart.row_count, mart.description, note])
            if not note:
                sheet.write_url(row, 0, f"internal:'{mart.name}'!A1", string=mart.name)

    def add_columns(self, catalogue: Catalogue) -> None:
        rows = [row for row in catalogue.columns() if row[1] != GEOMETRY]
        header = [(name, "") for name in ("Sheet", "Column", "Unit", "Meaning")]
        self._table("Columns", header, (26, 30, 14, 120), rows)

    def add_mart(self, mart: Mart) -> None:
        columns = [column for column in mart.columns if column.name != GEOMETRY]
        if not columns:
            self._workbook.add_worksheet(mart.name)
            return
        batches = mart.rows.select(", ".join(quoted(column.name) for column in columns)).to_arrow_reader(10_000)
        rows = (row for batch in batches for row in zip(*(one.to_pylist() for one in batch.columns), strict=True))
        widths = [max(len(column.name) + len(column.unit) + 7, 18) for column in columns]
        self._table(mart.name, [(column.name, column.unit) for column in columns], widths, rows)

    def _table(
        self, name: str, header: Sequence[tuple[str, str]], widths: Sequence[int], rows: Iterable[Sequence[Any]]
    ) -> None:
        sheet = self._workbook.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        self._header(sheet, 0, header)
        last = 0
        for last, values in enumerate(rows, 1):
            self._row(sheet, last, values)
        sheet.autofilter(0, 0, last, len(header) - 1)
        sheet.freeze_panes(1, 0)

    def _header(self, sheet: Worksheet, row: int, header: Sequence[tuple[str, str]]) -> None:
        """The unit shows through the cell's format, so that a program still reads the column's plain name."""
        for column, (name, unit) in enumerate(header):
            look = {"bold": True, "font_color": "white", "bg_color": "#12375c"}
            shown = {"num_format": f'@" [{unit}]"'} if unit else {}
            sheet.write_string(row, column, name, self._workbook.add_format(look | shown))

    def _row(self, sheet: Worksheet, row: int, values: Sequence[Any]) -> None:
        for column, value in enumerate(values):
            if isinstance(value, str):
                self._string(sheet, row, column, value)
            elif isinstance(value, bool):
                sheet.write_boolean(row, column, value)
            elif isinstance(value, datetime):
                sheet.write_datetime(row, column, value, self._time)
            elif isinstance(value, float) and not math.isfinite(value):
                sheet.write_string(row, column, str(value))
            elif value is not None:
                sheet.write_number(row, column, value)

    def _string(self, sheet: Worksheet, row: int, column: int, text: str) -> None:
        if len(text) > _MOST_CHARACTERS:
            self.notes.add(f"{sheet.name}: a text is cut to the {_MOST_CHARACTERS:,} characters that a cell holds.")
            text = text[:_MOST_CHARACTERS]
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy such text into the file as markup.
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], self._text)
        elif text:
            sheet.write_string(row, column, text, self._text)


def is_export(file: Path) -> bool:
    try:
        with zipfile.ZipFile(file) as parts:
            return _MARK.encode() in parts.read("docProps/core.xml")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False
