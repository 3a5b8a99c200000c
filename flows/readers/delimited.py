"""CSV and its kin: find the separator and the header, then split blocks of lines into cells."""

import csv
import os
import re
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from searoom.flows.errors import InputError
from searoom.flows.readers import limits
from searoom.flows.readers.coding import coded, compacted, is_coded, rows_where
from searoom.flows.readers.layout import Layout, Row, trimmed, units_row
from searoom.flows.readers.naming import Vocabulary
from searoom.flows.readers.source import Source
from searoom.flows.readers.table import Batch, Table, joined
from searoom.flows.readers.text import MAX_RECORD_LINES, Block, TextFile

_Cells = dict[int, pa.Array]

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_WORKERS = min(os.cpu_count() or 1, 3)
LONG_FILE_BYTES = 32_000_000
"""From this size on, the compiled splitter saves about as much as it takes to load."""
_USUAL_EXPANSION = 5
csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_LINE_BYTES))


def _cells(line: str, separator: str, *, strict: bool = False) -> list[str]:
    line = line.replace("\t", " ").strip() if separator == " " else line
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=strict), [])


def _filled(cells: pa.Array) -> int:
    return len(cells) - cells.null_count


@dataclass(frozen=True)
class _Splitter:
    layout: Layout
    separator: str
    goes_row_by_row: bool
    """For hand-made tables, and where spaces stand before quoted cells, which the fast parser keeps."""

    def split(self, block: Block, wanted: list[int], quickly: Callable[[Block], _Cells | None] | None = None) -> Batch:
        if self.goes_row_by_row or not block.content or block.content.isspace():
            return self.layout.batch(self.rows(block), wanted)
        odd_lines: list[int] = []
        if not quickly or (cells := quickly(block)) is None:
            table = self._parse(block, wanted, odd_lines)
            if table.num_rows + len(odd_lines) != block.line_count:
                return self.layout.batch(self.rows(block), wanted)
            cells = {at: table[str(at)].combine_chunks() for at in wanted}
        offsets = np.delete(np.arange(block.line_count), odd_lines) if odd_lines else np.arange(block.line_count)
        doubtful = self._doubtful(cells)
        if not odd_lines and not doubtful.any():
            return Batch(offsets + block.first_line, cells)
        places = [*odd_lines, *offsets[doubtful]]
        lines = zip(places, block.lines_at(places), strict=True)
        odd = self.layout.batch([(block.first_line + at, self._alone(line)) for at, line in lines], wanted)
        is_plain = pa.array(~doubtful)
        plain = {at: column.filter(is_plain) for at, column in cells.items()}
        batch = Batch(offsets[~doubtful] + block.first_line, plain, sorted(odd.rejected))
        if not len(odd.lines) and all(_filled(plain[at]) == _filled(cells[at]) for at in cells):
            return batch
        if len(odd.lines):
            alike = {at: coded(column) if is_coded(cells[at]) else column for at, column in odd.cells.items()}
            batch = joined([batch, Batch(odd.lines, alike)])
        return Batch(batch.lines, {at: compacted(column) for at, column in batch.cells.items()}, batch.rejected)

    def _parse(self, block: Block, wanted: list[int], odd_lines: list[int]) -> pa.Table:
        def note(row: pyarrow.csv.InvalidRow) -> str:
            odd_lines.append(row.number - 1)
            return "skip"

        content, names = block.content, [str(at) for at in range(len(self.layout.header))]
        if self.separator == " ":
            content = re.sub(rb"[ \t]+", b" ", content).replace(b"\n ", b"\n").replace(b" \n", b"\n").lstrip(b" ")
        # Small pieces stay in the processor's cache, but their edges must not fall inside a quoted cell.
        piece_bytes = len(content) + 1 if b'"' in content else limits.MAX_LINE_BYTES * 5 // 4
        return pyarrow.csv.read_csv(
            pa.BufferReader(content),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=piece_bytes),
            pyarrow.csv.ParseOptions(
                delimiter=self.separator,
                ignore_empty_lines=False,
                invalid_row_handler=note,
            ),
            pyarrow.csv.ConvertOptions(
                check_utf8=False,
                column_types=dict.fromkeys(names, pa.string()),
                include_columns=[names[at] for at in wanted],
                null_values=[""],
                strings_can_be_null=True,
            ),
        )

    def _doubtful(self, cells: _Cells) -> np.ndarray:
        """The rows that may be empty, a note, or the header again."""
        last = max(cells)
        name = self.layout.header[last]
        doubtful = rows_where(cells[last], lambda texts: pc.or_(pc.equal(texts, name), pc.ascii_is_space(texts)))
        if 0 in cells:
            doubtful |= rows_where(cells[0], lambda texts: pc.or_(pc.starts_with(texts, "#"), pc.equal(texts, "Total")))
        if sum(not column.null_count for column in cells.values()) < 2:
            doubtful |= sum(column.is_valid().to_numpy(False).view(np.uint8) for column in cells.values()) <= 1
        return doubtful

    def rows(self, block: Block) -> Iterator[Row]:
        lines, at = block.lines(), 0
        while at < len(lines):
            cells, used = self._record(lines, at)
            yield block.first_line + at, cells
            at += used

    def _record(self, lines: list[str], at: int) -> tuple[list[str], int]:
        """The cells of the record that starts at a line. A stray quote never swallows the lines after it."""
        if lines[at].count('"') % 2:
            for end in range(at + 1, min(at + MAX_RECORD_LINES, len(lines))):
                if lines[end].count('"') % 2:
                    try:
                        cells = _cells("\n".join(lines[at : end + 1]), self.separator, strict=True)
                    except csv.Error:
                        break
                    if len(trimmed(cells)) <= len(self.layout.header):
                        return cells, end + 1 - at
                    break
        return self._alone(lines[at]), 1

    def _alone(self, line: str) -> list[str]:
        return line.split(self.separator) if line.count('"') % 2 else _cells(line, self.separator)


def open_delimited(text: TextFile, source: Source, vocabulary: Vocabulary) -> Table:
    start = Block(1, 0, b"")
    for block in text.blocks(1 << 16):
        start = Block(1, start.line_count + block.line_count, start.content + block.content)
        if start.line_count > limits.MAX_PREAMBLE_LINES or len(start.content) > limits.MAX_LINE_BYTES:
            break
    lines = start.lines()[: limits.MAX_PREAMBLE_LINES]
    separator, header, skipped = _find_header(lines, source, vocabulary, text.member.label)
    remarks = lines[: max(skipped - 1, 0)]
    body = [_cells(line, separator) for line in lines[skipped:]]
    units = units_row(body[0]) if body else {}
    skipped += bool(units)
    widths = [len(cells) for cells in body if len(trimmed(cells)) > 1]
    is_ragged = sum(width < len(header) for width in widths) > max(2, 0.2 * len(widths))
    if is_ragged or vocabulary.spec.is_hand_made:
        _warn_of_short_row(text, body[bool(units) :], skipped + 1, len(trimmed(header)))
    # Some programs end each row, but not the header, in a separator.
    if widths and min(widths) > len(header) and all(len(trimmed(cells)) <= len(header) for cells in body):
        header += [""] * (min(widths) - len(header))
    layout = Layout(header, pads_short_rows=vocabulary.spec.is_hand_made or is_ragged)
    is_padded = separator != " " and any(f'{separator} "' in line for line in lines[skipped:])
    splitter = _Splitter(layout, separator, is_padded or vocabulary.spec.is_hand_made)
    block_bytes = int(np.clip(source.memory_mb * 8_000, 1 << 20, 1 << 23))

    def batches(wanted: list[int], quickly: Callable[[Block], _Cells | None] | None = None) -> Iterator[Batch]:
        blocks = (_after(block, skipped) for block in text.blocks(block_bytes))
        return _in_order(partial(splitter.split, wanted=wanted, quickly=quickly), blocks)

    def coded_batches(wanted: list[int]) -> Iterator[Batch]:
        from searoom.flows.readers.long_delimited import CodingSplitter

        return batches(wanted, CodingSplitter(separator, len(header), wanted).split)

    name = "CSV" if separator == "," else f"CSV with {_SEPARATORS.get(separator, repr(separator))}"
    table = Table(name, header, batches, units, separator=separator, remarks=remarks)
    is_long = text.member.packed_bytes * (1 if text.member.on_disk else _USUAL_EXPANSION) >= LONG_FILE_BYTES
    if is_long and separator != " " and not source.row_limit:
        table.coded_batches = coded_batches
    return table


def _warn_of_short_row(text: TextFile, rows: list[list[str]], first_line: int, width: int) -> None:
    """A cell left out in the middle of a row would shift those after it."""
    for line, cells in enumerate(rows, first_line):
        if len(trimmed(cells)) > 1 and len(cells) < width:
            text.warnings.append(
                f"{text.member.label}, line {line}: "
                f"it has {len(cells)} cells where the header has {width}. In such "
                "rows the last columns count as empty. Check that no cell is missing before them."
            )
            return


def _find_header(lines: list[str], source: Source, vocabulary: Vocabulary, label: str) -> tuple[str, list[str], int]:
    """The separator, the header, and the count of lines up to and including it."""
    stated = re.fullmatch(r'"?sep=(.)"?\W*', lines[0]) if lines else None
    separators = [source.options.separator or (stated[1] if stated else "")]
    first_filled = next((number for number, line in enumerate(lines, 1) if line.strip()), 1)
    best: tuple[tuple[int, int], str, list[str], int] | None = None
    for separator in separators if separators[0] else _SEPARATORS:
        # A sentence about the columns, split at its spaces, must not beat the header.
        if separator == " " and best and best[0][0] > 1:
            break
        for number, line in enumerate(lines, 1):
            if not line.strip() or (separator not in line and number > first_filled):
                continue
            if separator == " " and not separators[0] and re.search(r"[,;]\S.*[,;]", line):
                continue
            if best and best[0][0] > 1 and not re.search(r"[^\W\d]{3}", line):
                continue
            cells = [cell.strip() for cell in _cells(line.lstrip("# "), separator)]
            cells = _with_their_units(cells) if separator == " " else cells
            known = vocabulary.score(cells)
            rank = known, vocabulary.is_complete(cells) if known else len(trimmed(cells)) * (separator != " ")
            if best is None or rank > best[0]:
                best = rank, separator, cells, number
            if vocabulary.is_complete(cells):
                break
    if best is None:
        raise InputError(f"{label}: the file is empty. Export or download it again.")
    (known, _), separator, header, skipped = best
    if not known and source.input == "bathymetry":
        return _bare_grid(lines) or (separator, header, skipped)
    if skipped and lines[skipped - 1].startswith("#") and separator != " ":
        header = [cell.strip() for cell in _cells(lines[skipped - 1], separator)]
    return separator, header, skipped


def _with_their_units(words: list[str]) -> list[str]:
    """In a header that spaces part, `Depth (m)` is one name."""
    names: list[str] = []
    for word in words:
        if names and re.fullmatch(r"\(.*\)|\[.*\]", word):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _bare_grid(lines: list[str]) -> tuple[str, list[str], int] | None:
    """Three numbers a line, with no header, are x, y and z."""
    for skipped, line in enumerate(lines):
        for separator in _SEPARATORS:
            cells = _cells(line, separator)
            if len(cells) == 3 and all(re.fullmatch(r"[-+]?[\d.,]+(e[-+]?\d+)?", cell, re.I) for cell in cells):
                return separator, ["x", "y", "z"], skipped
    return None


def _after(block: Block, skipped_lines: int) -> Block:
    count = min(skipped_lines + 1 - block.first_line, block.line_count)
    if count <= 0:
        return block
    return Block(block.first_line + count, block.line_count - count, block.content.split(b"\n", count)[-1])


def _in_order(split: Callable[[Block], Batch], blocks: Iterator[Block]) -> Iterator[Batch]:
    """Split blocks on several cores, holding only a few at a time."""
    pending: deque[Future[Batch]] = deque()
    pool = ThreadPoolExecutor(_WORKERS)
    try:
        for block in blocks:
            pending.append(pool.submit(split, block))
            if len(pending) > _WORKERS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        # The garbage collector may close an abandoned reader inside a starting thread, where a join would deadlock.
        pool.shutdown(wait=False, cancel_futures=True)
