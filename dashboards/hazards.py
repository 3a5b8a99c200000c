"""The hazards, read as data from `seeds/hazards.csv`, in the order in which they are shown."""

import csv
from dataclasses import dataclass
from importlib.resources import files


@dataclass(frozen=True)
class Hazard:
    accident: str
    """`contact`, `collision` or `grounding`."""
    is_powered: bool
    label: str


_SEED = (files("searoom.seeds") / "hazards.csv").read_text(encoding="utf-8")
HAZARDS = {
    row["hazard"]: Hazard(row["accident"], row["is_powered"] == "true", row["label"])
    for row in csv.DictReader(_SEED.splitlines())
}


def hazards_of(accident: str, is_powered: bool | None = None) -> list[str]:
    return [
        name
        for name, hazard in HAZARDS.items()
        if hazard.accident == accident and is_powered in (None, hazard.is_powered)
    ]


def is_among(hazards: list[str]) -> str:
    """A test on the column `hazard`, for a query."""
    return f"hazard in ({', '.join(map(repr, hazards))})"
