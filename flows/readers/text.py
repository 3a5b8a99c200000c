"""Turn the bytes of a text file into blocks of whole UTF-8 lines."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from searoom.flows.errors import InputError
from searoom.flows.readers import limits
from searoom.flows.readers.containers import Member
from searoom.flows.readers.source import Note

MAX_RECORD_LINES = 100
"""The lines that one quoted cell may span."""
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("searoom_western", _as_western)


@dataclass(frozen=True)
class Block:
    """Whole lines, each ending in a line feed."""

    first_line: int
    line_count: int
    content: bytes

    def lines(self) -> list[str]:
        return self.content.decode().split("\n")[:-1]

    def lines_at(self, places: list[int]) -> list[str]:
        starts = np.r_[0, np.flatnonzero(np.frombuffer(self.content, np.uint8) == ord("\n")) + 1]
        return [self.content[starts[at] : starts[at + 1] - 1].decode() for at in places]


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:200:2], head[1:200:2]
    if odd.count(0) > 0.7 * len(odd) and 0 not in even:
        return "utf-16-le"
    if even.count(0) > 0.7 * len(even) and 0 not in odd:
        return "utf-16-be"
    return None


class TextFile:
    """A member read as text. Bytes that are no UTF-8 are read as Windows-1252, with a warning."""

    def __init__(self, member: Member, encoding: str | None, warnings: list[str]) -> None:
        self.member, self.warnings = member, warnings
        self._encoding = marked_encoding(member.head) or encoding
        self.head = member.head.decode(self._encoding or "utf-8", "replace").lstrip("\ufeff")

    def whole(self) -> str:
        return self._to_utf8(self._decode(self._decoder(), self.member.read_whole(), True), 1).decode()

    def blocks(self, block_bytes: int) -> Iterator[Block]:
        decoder, rest, line = self._decoder(), b"", 1
        ends_in_return = self.head.count("\r") > 2 * self.head.count("\n") + 1 or "\n" not in self.head
        with self.member.open() as stream:
            while chunk := stream.read(block_bytes):
                chunk = self._decode(decoder, chunk, False)
                if ends_in_return:
                    chunk = chunk.replace(b"\r", b"\n")
                # Cut before it is joined, so that a block is mostly copied just once.
                cut = chunk.rfind(b"\n") + 1
                content, unfinished = b"".join([rest, memoryview(chunk)[: cut or None]]), chunk[cut or len(chunk) :]
                self._check_line_lengths(content, line)
                end = _end_of_records(content)
                rest, block = content[end:] + unfinished, self._block(content[:end], line)
                line += block.line_count
                self._check_line_lengths(rest, line)
                del chunk, content
                if end:
                    yield block
        # Old editors end a file in Ctrl-Z, and a crash leaves zero bytes.
        rest = (rest + self._decode(decoder, b"", True)).rstrip(b"\x1a\x00\n")
        if rest:
            yield self._block(rest + b"\n", line)

    def _block(self, content: bytes, line: int) -> Block:
        if b"\r" in content:
            content = content.replace(b"\r", b"")
        return Block(line, _count(content, "\n", len(content)), self._to_utf8(content, line))

    def _decoder(self) -> codecs.IncrementalDecoder | None:
        if self._encoding is None or codecs.lookup(self._encoding).name == "utf-8":
            return None
        return codecs.getincrementaldecoder(self._encoding)()

    def _decode(self, decoder: codecs.IncrementalDecoder | None, chunk: bytes, final: bool) -> bytes:
        try:
            return decoder.decode(chunk, final).encode() if decoder else chunk
        except UnicodeError as error:
            raise InputError(
                f"{self.member.label}: it is not sound {self._encoding} text. Set `encoding`, or save it as UTF-8."
            ) from error

    def _to_utf8(self, content: bytes, first_line: int) -> bytes:
        if content.isascii():
            return content
        content = content.replace(codecs.BOM_UTF8, b"")
        try:
            content.decode()
        except UnicodeDecodeError as error:
            if not any("Windows-1252" in warning for warning in self.warnings):
                line = first_line + content.count(b"\n", 0, error.start)
                said = f"{self.member.label}, line {line}: the text is not UTF-8, and was read as Windows-1252."
                self.warnings.append(Note(f"{said} Set `encoding` if names look wrong."))
            return content.decode(errors="searoom_western").encode()
        return content

    def _check_line_lengths(self, content: bytes, first_line: int) -> None:
        start = 0
        while len(content) - start > limits.MAX_LINE_BYTES:
            end = content.rfind(b"\n", start, start + limits.MAX_LINE_BYTES + 1)
            if end < 0:
                line = first_line + content.count(b"\n", 0, start)
                raise InputError(
                    f"{self.member.label}, line {line}: "
                    f"the line is longer than {limits.MAX_LINE_BYTES:,} bytes, "
                    "which is the limit. Check that the file is a table with one row a line."
                )
            start = end + 1


def _count(content: bytes, character: str, end: int) -> int:
    """Many times quicker than `bytes.count`. Each piece stays in the processor's cache."""
    codes, piece = np.frombuffer(content, np.uint8, end), 1 << 19
    return sum(int(np.count_nonzero(codes[at : at + piece] == ord(character))) for at in range(0, end, piece))


def _end_of_records(content: bytes) -> int:
    """The end of the last whole line that does not stand inside a quoted cell."""
    end = content.rfind(b"\n") + 1
    if b'"' not in content or _count(content, '"', end) % 2 == 0:
        return end
    start = end
    for _ in range(MAX_RECORD_LINES):
        stop, start = start, content.rfind(b"\n", 0, max(start - 1, 0)) + 1
        if content.count(b'"', start, stop) % 2:
            return start
    return end


def is_binary(text: str) -> bool:
    """Whether the start of a file has too many control characters to be text."""
    start = text[:2000].rstrip("\x00\x1a")
    return len(re.findall(r"[\x00-\x08\x0e-\x1f]", start)) > 0.03 * len(start) or not start
