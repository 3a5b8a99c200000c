"""The files that commands other than `run` write: each takes the place only of an earlier one of its kind."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from searoom.flows.errors import InputError
from searoom.flows.run.cache import cached, keep
from searoom.flows.run.files import written_whole
from searoom.flows.run.fingerprints import content_fingerprint, fingerprint

_START_BYTES = 20_000
_RECEIPTS_KEPT = 1000


def holds_early(mark: str) -> Callable[[Path], bool]:
    """A test of whether a file has this text near its start."""

    def test(path: Path) -> bool:
        with path.open("rb") as file:
            return mark.encode() in file.read(_START_BYTES)

    return test


def require_replaceable(path: Path, is_of_its_kind: Callable[[Path], bool], remedy: str) -> None:
    """Raises InputError for another's file, or one that has been edited."""
    with suppress(OSError):  # Writing it will say what is wrong.
        if path.is_file() and path.stat().st_size:
            if not is_of_its_kind(path):
                raise InputError(f"{path} was not written by Searoom, and is left as it is. {remedy}")
            require_unedited(path, remedy)


def require_unedited(path: Path, remedy: str) -> None:
    """By the receipt in the user's cache. A file that has none, such as an earlier release's, passes."""
    with suppress(OSError):
        written = _receipt(path).read_text(encoding="utf-8").split()
        if any(content_fingerprint(file) not in written for file in _files_of(path)):
            raise InputError(f"{path} has been changed since Searoom wrote it, and is left as it is. {remedy}")


def note_written(path: Path) -> None:
    """Of a file, or of the files of a folder."""

    def write(receipt: Path) -> None:
        receipt.write_text("\n".join(map(content_fingerprint, _files_of(path))), encoding="utf-8")

    keep(_receipt(path), write, most=_RECEIPTS_KEPT)


def write_with_receipt(path: Path, text: str) -> None:
    content = text.encode(errors="replace")
    if path.exists() and not path.is_file():  # Such as /dev/null.
        path.write_bytes(content)
        return
    with written_whole(path.resolve()) as unfinished:
        unfinished.write_bytes(content)
    note_written(path)


def _files_of(path: Path) -> list[Path]:
    return [
        file for file in (path.glob("[!.]*") if path.is_dir() else [path]) if file.is_file() and file.stat().st_size
    ]


def _receipt(path: Path) -> Path:
    return cached("written") / f"{fingerprint(str(path.resolve()))}.receipt"
