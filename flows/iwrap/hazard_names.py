"""How an IWRAP file names our hazards."""

from searoom.flows.hazards import ADRIFT, HAZARDS

WAYPOINT_REDUCTIONS = ("bend_causation_rf", "crossing_causation_rf", "merging_causation_rf")
"""The reduction factors that the format keeps with a waypoint. It keeps the others with a leg."""
_ACCIDENTS = {"contact": "allision", "grounding": "grounding"}


def iwrap_name(hazard: str) -> str:
    return _ACCIDENTS.get(HAZARDS[hazard], hazard.replace("_", ""))


def _reduction(hazard: str) -> str:
    return f"{iwrap_name(hazard)}_{'drifting' if hazard in ADRIFT else 'causation'}_rf"


LEG_REDUCTIONS = {hazard: _reduction(hazard) for hazard in HAZARDS if _reduction(hazard) not in WAYPOINT_REDUCTIONS}
