"""Ship-ship collisions."""

from pydantic import Field

from searoom.flows.study.options import Strict


class Causation(Strict):
    head_on: float = Field(ge=0, le=1)
    overtaking: float = Field(ge=0, le=1)
    crossing: float = Field(ge=0, le=1)
    merging: float = Field(ge=0, le=1)
    bend: float = Field(ge=0, le=1)


class Settings(Strict):
    causation: Causation
    missed_turn_share: float = Field(ge=0, le=1)
    min_angle_deg: float = Field(ge=1, le=45)
    min_turn_deg: float = Field(ge=0.1, le=45)
    waypoint_tolerance_m: float = Field(ge=5, le=2000)
