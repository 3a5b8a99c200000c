"""An IWRAP file as elements that can name themselves in a message."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from searoom.dashboards.spreadsheet_text import as_spreadsheet_text
from searoom.flows.errors import InputError

MAX_FILE_BYTES = 100_000_000
_NAMED_PLACES = 5


@dataclass(frozen=True)
class Part:
    """An element, and its path from the file's name down."""

    element: Element
    place: str

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.place}: {problem}. Correct it in IWRAP, and export the project again.")

    def all(self, path: str) -> list["Part"]:
        tag = path.rpartition("/")[2]
        return [
            Part(
                child,
                f"{self.place} > <{tag}> " + (repr(child.get("name", "")[:80]) if child.get("name") else f"no. {at}"),
            )
            for at, child in enumerate(self.element.iterfind(path), 1)
        ]

    def first(self, path: str) -> "Part":
        """The element at the path. Where there is none, an empty one."""
        tag, found = path.rpartition("/")[2], self.element.find(path)
        return Part(Element(tag) if found is None else found, f"{self.place} > <{tag}>")

    def text(self, attribute: str) -> str:
        return " ".join(self.element.get(attribute, "").split())

    def is_set(self, attribute: str) -> bool:
        return self.text(attribute).lower() in ("true", "1")

    def optional(self, attribute: str, least: float = 0, most: float = math.inf) -> float | None:
        return self.number(attribute, least, most) if self.text(attribute) else None

    def number(self, attribute: str, least: float = 0, most: float = math.inf, default: float | None = None) -> float:
        text = self.text(attribute)
        if not text:
            return self.refuse(f"the attribute {attribute} is missing") if default is None else default
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            self.refuse(f"{attribute} is {text[:40]!r}, which is no number with a decimal point")
        if not least <= value <= most:
            self.refuse(
                f"{attribute} is {text[:40]}, but must be "
                + (f"at least {least:g}" if value < least else f"at most {most:g}")
            )
        return value

    def reduction(self, attribute: str) -> float:
        """A factor by which IWRAP divides. It writes 0 for none."""
        return max(self.number(attribute, default=1) or 1, 1e-3)

    def position(self, lon: str = "lon", lat: str = "lat") -> tuple[float, float]:
        return self.number(lon, -180, 180), self.number(lat, -90, 90)


class Index:
    """Elements of one kind, by the GUID with which others refer to them."""

    def __init__(self, root: Part, path: str) -> None:
        self.tag = path.rpartition("/")[2]
        self.parts: dict[str, Part] = {}
        for part in root.all(path):
            if not part.text("guid"):
                part.refuse("the attribute guid is missing")
            if self.parts.setdefault(guid_in(part, "guid"), part) is not part:
                part.refuse(f"an earlier <{self.tag}> has the same guid")

    def named_by(self, part: Part, attribute: str) -> Part:
        if guid_in(part, attribute) not in self.parts:
            part.refuse(f"{attribute} is {part.text(attribute)[:60]!r}, and no <{self.tag}> has that guid")
        return self.parts[guid_in(part, attribute)]


def guid_in(part: Part, attribute: str) -> str:
    """Empty where the attribute refers to nothing."""
    guid = part.text(attribute).strip("{}").lower()
    return "" if guid == "00000000-0000-0000-0000-000000000000" else guid


class Omissions:
    """What could not be carried over, each with the places where it stands."""

    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, what: str, place: str = "") -> None:
        self._places[what][place] = None

    def sentences(self) -> list[str]:
        sentences = []
        for what, found in self._places.items():
            places = [place for place in found if place]
            more = f" and {len(places) - _NAMED_PLACES} more" if len(places) > _NAMED_PLACES else ""
            sentences.append(what + (f" ({', '.join(places[:_NAMED_PLACES])}{more})" if places else "") + ".")
        return sentences


def unique_names(names: Iterable[str]) -> list[str]:
    """The names as ids: a repeated one gets a number, and none starts like a spreadsheet formula."""
    ids: dict[str, None] = {}
    counts: dict[str, int] = defaultdict(lambda: 1)
    for name in map(as_spreadsheet_text, names):
        candidate = name
        while candidate in ids:
            counts[name] += 1
            candidate = f"{name} #{counts[name]}"
        ids[candidate] = None
    return list(ids)


def open_project(file: Path) -> Part:
    if not file.is_file():
        raise InputError(f"{file} is not a file. Name the XML file that IWRAP exported.")
    if file.stat().st_size > MAX_FILE_BYTES:
        raise InputError(
            f"{file} is over the limit of {MAX_FILE_BYTES // 10**6} MB. Export it with fewer depth polygons."
        )
    try:
        root = ElementTree.fromstring(file.read_bytes().lstrip(b" \t\r\n"))
    except OSError as error:
        raise InputError(f"{file} can't be read ({error.strerror}). Check its permissions.") from error
    except DefusedXmlException as error:
        raise InputError(f"{file}: its DOCTYPE declares entities, which are never expanded. Remove it.") from error
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(
            f"{file} is not XML, or is cut short or damaged{_last_element(file, error)} ({error}). "
            "Export the project from IWRAP as XML again."
        ) from error
    if root.tag != "riskmodel":
        raise InputError(f"{file}: the root element is <{root.tag[:80]}>, not <riskmodel>. Name an IWRAP project.")
    return Part(root, str(file))


def _last_element(file: Path, error: Exception) -> str:
    """Names the element at which the parser stopped."""
    if not isinstance(error, ParseError):
        return ""
    line, column = error.position
    lines = file.read_bytes().lstrip(b" \t\r\n").splitlines()[:line]
    before = b"\n".join([*lines[-20:-1], *(last[: column + 20] for last in lines[-1:])])
    tags = re.findall(rb"</?([A-Za-z_]\w{0,60})", before[-10_000:])
    return f" at <{tags[-1].decode()}>" if tags else ""
