"""Ship-ship collisions."""

from typing import Any

from pydantic import Field, create_model

from searoom.flows.hazards import hazards_of
from searoom.flows.study.options import Strict

_BY_HAZARD: dict[str, Any] = {hazard: (float, Field(ge=0, le=1)) for hazard in hazards_of("collision")}
Causation = create_model("Causation", __base__=Strict, __module__=__name__, **_BY_HAZARD)


class Settings(Strict):
    causation: Causation  # type: ignore[valid-type]
    missed_turn_share: float = Field(ge=0, le=1)
    min_angle_deg: float = Field(ge=1, le=45)
    min_turn_deg: float = Field(ge=0.1, le=45)
    waypoint_tolerance_m: float = Field(ge=5, le=2000)
    max_bend_gap_m: float = Field(ge=0, le=20_000)
    max_junction_gap_m: float = Field(ge=0, le=20_000)
    shared_hours: bool
