"""The hazards, which `seeds/hazards.csv` declares."""

from searoom.flows.seeds import read_seed

_ROWS = read_seed("hazards")
HAZARDS = {row["hazard"]: row["accident"] for row in _ROWS}
"""Each hazard, and its kind of accident."""
ADRIFT = [row["hazard"] for row in _ROWS if row["is_powered"] == "false"]


def hazards_of(accident: str) -> list[str]:
    """Those of `contact`, `collision` or `grounding`."""
    return [hazard for hazard, kind in HAZARDS.items() if kind == accident]
