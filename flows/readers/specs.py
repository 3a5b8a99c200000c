"""What each input's file may and must hold."""

import math
from dataclasses import dataclass
from functools import cache

from searoom.flows.inputs import INPUTS
from searoom.flows.seeds import read_seed

POSITIONS = (("lon", "lat"), ("from_lon", "from_lat"), ("to_lon", "to_lat"))
COORDINATES = {name for pair in POSITIONS for name in pair}
TIME_PARTS = ("year", "month", "day", "hour", "minute")


@dataclass(frozen=True)
class Column:
    name: str
    kind: str
    """`text`, `whole`, `number`, `time` or `shape`."""
    unit: str = ""
    least: float = -math.inf
    most: float = math.inf
    excludes_least: bool = False
    aliases: tuple[str, ...] = ()

    @property
    def stem(self) -> str:
        """The name without its unit."""
        return self.name.removesuffix("_" + self.unit.replace("/", "_"))

    @property
    def allowed(self) -> str:
        unit = f" {self.unit}" if self.unit not in ("", "share") else ""
        if self.excludes_least:
            return f"above {self.least:g} and at most {self.most:,.7g}{unit}"
        return f"from {self.least:g} to {self.most:,.7g}{unit}"


@dataclass(frozen=True)
class Spec:
    input: str
    columns: dict[str, Column]
    required: tuple[str, ...]
    one_of: tuple[tuple[str, ...], ...]
    is_hand_made: bool
    """A hand-made file is refused at its first fault. A record has its bad rows set aside."""
    may_be_blank: tuple[str, ...] = ()
    key: tuple[str, ...] = ()

    def missing(self, given: set[str]) -> list[str]:
        """What a file with these columns lacks, in words."""
        if "geometry" in given:
            given = given | COORDINATES | ({"link_id"} if self.input == "links" else set())
        lacking = [name for name in self.required if name not in given]
        if self.one_of and not any(given.issuperset(group) for group in self.one_of):
            lacking.append(", or ".join(" and ".join(group) for group in self.one_of))
        return lacking


@cache
def _column_rows() -> list[dict[str, str]]:
    return read_seed("readers/columns")


def _column(name: str, kind: str, input_name: str) -> Column:
    rows = [row for row in _column_rows() if row["column"] == name]
    rows = [row for row in rows if input_name in row["inputs"].split()] or [r for r in rows if not r["inputs"]]
    if not rows:
        return Column(name, kind)
    least, most = rows[0]["least"] or "-inf", rows[0]["most"] or "inf"
    aliases = tuple(rows[0]["aliases"].split())
    return Column(name, kind, rows[0]["unit"], float(least.lstrip(">")), float(most), ">" in least, aliases)


@cache
def spec_of(input_name: str) -> Spec:
    """An input's record, with the limits, units and other names of its columns."""
    record = INPUTS[input_name]
    declared = record.columns | record.extra
    kinds: dict[str, str] = {name: "number" if one.kind == "short" else one.kind for name, one in declared.items()}
    # A file may give a time in parts, and a position as a shape.
    implied = {"date": "time", **dict.fromkeys(TIME_PARTS, "number")} if "time" in kinds else {}
    implied |= {"geometry": "shape"} if kinds.keys() & COORDINATES else {}
    kinds |= {name: kind for name, kind in implied.items() if name not in kinds}
    columns = {name: _column(name, kind, input_name) for name, kind in kinds.items()}
    return Spec(
        input_name, columns, record.required, record.one_of, record.is_hand_made, record.may_be_blank, record.key
    )
