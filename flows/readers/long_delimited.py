"""Split the regular blocks of a long CSV file straight into coded columns, in half the time that Arrow takes.

A block is regular if each quoted cell ends in its quote and on its line. Any other is left to Arrow.
Importing numba takes longer than reading a short file, so only a long one comes here.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from searoom.flows.readers.coding import is_coded, recoded
from searoom.flows.readers.text import Block
from searoom.udfs.runtime.compiled import inlined, kernel, step
from searoom.udfs.runtime.lanes import lowest_bit
from searoom.udfs.runtime.room import room

_QUOTE, _LINE_FEED = ord('"'), ord("\n")
_STRIDE = 64
_PIECE_LINES = 512
"""So many lines stay in the processor's cache while each column is taken from them."""
_SLOT_BITS = 15
MOST_CODES = 1 << _SLOT_BITS - 1
_MIXER = 0x2545F4914F6CDD1D
_DONE, _IRREGULAR = -1, -2
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


class CodingSplitter:
    """For one file. It remembers which columns have too many values to be coded, as positions have."""

    def __init__(self, separator: str, width: int, wanted: list[int]) -> None:
        self._separator, self._width, self._wanted = separator, width, np.array(wanted, np.int64)
        self._is_plain = np.zeros(len(wanted), bool)

    def split(self, block: Block) -> dict[int, pa.Array] | None:
        """The wanted columns, or None if the block is not regular. A line with too few or too many cells is empty."""
        is_too_short = block.line_count * self._width > len(block.content)
        if is_too_short or not self._separator.isascii() or sys.byteorder != "little":
            return None
        content, count, lines = np.frombuffer(block.content, np.uint8), len(self._wanted), block.line_count
        codes, starts, offsets = (room(np.int32, count, lines + 1) for _ in range(3))
        is_filled, slots = room(np.bool_, count, lines), room(np.int16, count, 1 << _SLOT_BITS)
        ends = room(np.int32, _PIECE_LINES + 1, self._width + 2)
        hashes = room(np.int64, count, MOST_CODES)
        while True:
            is_plain, sizes = self._is_plain.copy(), np.zeros(count, np.int64)
            slots[:], offsets[:, 0] = -1, 0
            outcome = _split(
                content, ord(self._separator), self._wanted, is_plain,
                ends, slots, hashes, codes, is_filled, starts, offsets, sizes,
            )  # fmt: skip
            if outcome == _IRREGULAR:
                return None
            if outcome == _DONE:
                break
            self._is_plain[outcome] = True
        columns, has_quotes = {}, b'"' in block.content
        for at, size in enumerate(sizes):
            validity = None if is_filled[at].all() else pa.py_buffer(np.packbits(is_filled[at], bitorder="little"))
            text = room(np.uint8, int(offsets[at, size]))
            _gather(content, starts[at], offsets[at, : size + 1], text)
            buffers = [pa.py_buffer(offsets[at, : size + 1].copy()), pa.py_buffer(text)]
            cells = pa.Array.from_buffers(pa.string(), size, [validity if is_plain[at] else None, *buffers])
            if not is_plain[at]:
                indices = pa.Array.from_buffers(pa.int32(), lines, [validity, pa.py_buffer(codes[at])])
                cells = pa.DictionaryArray.from_arrays(indices, cells, safe=False)
            columns[int(self._wanted[at])] = _unquoted(cells) if has_quotes else cells
        return columns


def _unquoted(cells: pa.Array) -> pa.Array:
    texts = cells.dictionary if is_coded(cells) else cells
    is_quoted = pc.starts_with(texts, '"')
    if not is_quoted.true_count:
        return cells
    inner = pc.replace_substring(pc.utf8_slice_codeunits(texts, 1, -1), '""', '"')
    texts = pc.if_else(is_quoted, pc.if_else(pc.equal(inner, ""), None, inner), texts)
    return recoded(cells, texts) if is_coded(cells) else texts


def _load(kind: Any, context: Any, builder: Any, signature: Any, values: Any) -> Any:
    start = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.load(builder.bitcast(builder.gep(start, [values[1]]), kind.as_pointer()), align=1, typ=kind)


@_intrinsic
def _eight_bytes(_: Any, content: Any, at: Any) -> Any:
    return types.int64(content, types.int64), partial(_load, ir.IntType(64))


@_intrinsic
def _matches(_: Any, content: Any, at: Any, byte: Any) -> Any:
    """A bit for each of the 64 bytes from a place, which is set where that is this byte."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind, places = ir.VectorType(ir.IntType(8), _STRIDE), ir.VectorType(ir.IntType(32), _STRIDE)
        first = builder.insert_element(kind(None), values[2], ir.IntType(32)(0))
        wanted = builder.shuffle_vector(first, first, places(None))
        is_equal = builder.icmp_unsigned("==", _load(kind, context, builder, signature, values), wanted)
        return builder.bitcast(is_equal, ir.IntType(_STRIDE))

    return types.int64(content, types.int64, types.uint8), build


@inlined
def _places_of(content: Any, at: int, byte: int) -> int:
    """As `_matches`, but never past the end."""
    if at + _STRIDE <= len(content):
        return _matches(content, at, byte)
    bits = 0
    for place in range(at, len(content)):
        bits |= (content[place] == byte) << place - at
    return bits


@inlined
def _word(content: Any, at: int, end: int) -> int:
    """Up to eight bytes from a place as one number, without those from `end` on."""
    last = min(at, len(content) - 8)
    return (_eight_bytes(content, last) >> 8 * (at - last)) & ((2 << 8 * min(end - at, 8) - 1) - 1)


@step
def _find_ends(content: Any, start: int, separator: int, ends: Any) -> int:
    """Write a row for each line of a piece: the end of the line before it, that of each cell, and a spare place.

    Returns the count of lines, or _IRREGULAR. The row after the last has its first place only.
    """
    width, cell_end = ends.shape[1] - 2, start - 1
    count, lines, closed, is_in_quotes = 0, 0, -2, False
    ends[0, 0] = cell_end
    for at in range(start, len(content), _STRIDE):
        feeds, quotes = _places_of(content, at, _LINE_FEED), _places_of(content, at, _QUOTE)
        marks = _places_of(content, at, separator) | feeds | quotes
        while marks:
            bit, place = marks & -marks, at + lowest_bit(marks)
            marks ^= bit
            if bit & quotes:
                if is_in_quotes:
                    is_in_quotes, closed = False, place
                    after = content[place + 1]
                    if after != separator and after != _LINE_FEED and after != _QUOTE:
                        return _IRREGULAR
                else:
                    # A quote means nothing in a cell that does not start with one.
                    is_in_quotes = place == cell_end + 1 or place == closed + 1
                continue
            if not is_in_quotes:
                count, cell_end = min(count, width) + 1, place
                ends[np.uint32(lines), np.uint32(count)] = place
            if bit & feeds:
                if is_in_quotes:
                    return _IRREGULAR
                if count != width:
                    for cell in range(width + 1):
                        ends[lines, cell] = cell
                count, lines = 0, lines + 1
                ends[np.uint32(lines), 0] = place
                if lines == _PIECE_LINES:
                    return lines
    return lines


@inlined
def _are_equal(content: Any, one: int, other: int, length: int) -> bool:
    differences = 0
    while length > 8:
        differences |= _eight_bytes(content, one) ^ _eight_bytes(content, other)
        one, other, length = one + 8, other + 8, length - 8
    return not differences and _word(content, one, one + length) == _word(content, other, other + length)


@kernel
def _split(
    content: Any,
    separator: int,
    wanted: Any,
    is_plain: Any,
    ends: Any,
    slots: Any,
    hashes: Any,
    codes: Any,
    is_filled: Any,
    starts: Any,
    offsets: Any,
    sizes: Any,
) -> int:
    """Returns _DONE, _IRREGULAR, or the place in `wanted` of a column that has too many values to be coded.

    The arrays from `slots` on have a row for each wanted column. `starts` and `offsets` list the cells to be copied:
    where each is in the block, and where it will be. Those are all of a plain column, and else the first of each
    value, which `slots` finds by its hash. `sizes` counts them.
    """
    if len(content) < 8:
        return _IRREGULAR
    start = first_line = 0
    while start < len(content):
        lines = _find_ends(content, start, separator, ends)
        if lines <= 0:
            return _IRREGULAR
        for column in range(np.uint32(len(wanted))):
            size, place, is_copied_whole = np.uint32(sizes[column]), np.uint32(wanted[column]), is_plain[column]
            for line in range(np.uint32(first_line), np.uint32(first_line + lines)):
                row = np.uint32(line - first_line)
                head, end = ends[row, place] + 1, ends[row, np.uint32(place + 1)]
                length, code = end - head, size
                is_filled[column, line] = length > 0
                if not is_copied_whole:
                    if not length:
                        codes[column, line] = 0
                        continue
                    # No two cells of one length up to eight bytes have the same hash.
                    mixed = _word(content, head, end) * _MIXER
                    if length > 8:
                        for at in range(head + 8, end, 8):
                            mixed = ((mixed ^ mixed >> 32) + _word(content, at, end)) * _MIXER
                    slot = np.uint32(mixed >> 64 - _SLOT_BITS & (1 << _SLOT_BITS) - 1)
                    while slots[column, slot] >= 0:
                        known = np.uint32(slots[column, slot])
                        if (
                            hashes[column, known] == mixed
                            and offsets[column, np.uint32(known + 1)] - offsets[column, known] == length
                            and (length <= 8 or _are_equal(content, head, starts[column, known], length))
                        ):
                            code = known
                            break
                        slot = np.uint32(slot + 1 & (1 << _SLOT_BITS) - 1)
                    codes[column, line] = code
                    if code < size:
                        continue
                    if size == MOST_CODES:
                        return np.int64(column)  # type: ignore[return-value]
                    slots[column, slot], hashes[column, size] = size, mixed
                starts[column, size], offsets[column, np.uint32(size + 1)] = head, offsets[column, size] + length
                size = np.uint32(size + 1)
            sizes[column] = size
        start, first_line = ends[lines, 0] + 1, first_line + lines
    return _DONE


@kernel
def _gather(content: Any, starts: Any, offsets: Any, text: Any) -> None:
    for cell in range(len(offsets) - 1):
        shift = starts[cell] - offsets[cell]
        for at in range(offsets[cell], offsets[cell + 1]):
            text[np.uint32(at)] = content[np.uint32(at + shift)]
