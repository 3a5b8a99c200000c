"""Simulated drift trajectories."""

from typing import Literal

from pydantic import Field, NonNegativeFloat, field_validator

from searoom.flows.errors import suggest
from searoom.flows.inputs import SHIP_TYPES
from searoom.flows.study.options import Strict


class Settings(Strict):
    enabled: bool | None
    count: int = Field(ge=4, le=10_000_000)
    hours: int = Field(ge=1, le=72)
    step_s: int = Field(ge=30, le=3600)
    diffusivity_m2_s: float = Field(ge=0, le=10_000)
    tide_starts: int = Field(ge=1, le=52)
    jibes_per_hour: float = Field(ge=0, le=60)
    seed: int = Field(ge=0, lt=2**63)
    drift_model: Literal["shipdrift", "samson"]
    grid_km: float = Field(ge=0.5, le=20)
    range_km: float = Field(gt=0, le=200)
    ring_km: float = Field(ge=1, le=200)
    max_ships: int = Field(ge=1, le=20)
    activity_ship_types: list[str] = Field(min_length=1)
    activity_min_length_m: NonNegativeFloat
    contact_count: int = Field(ge=0, le=1_000_000_000)
    replay_points: int = Field(ge=0, le=1000)
    replay_every_h: int = Field(ge=1, le=8766)
    replay_count: int = Field(ge=4, le=100_000)
    sample_paths: int = Field(ge=0, le=1000)

    @field_validator("step_s")
    @classmethod
    def _divides_the_hour(cls, step_s: int) -> int:
        if 3600 % step_s:
            raise ValueError("an hour must be a whole number of steps, as with 300, 600, 900, 1800 or 3600")
        return step_s

    @field_validator("activity_ship_types")
    @classmethod
    def _known_types(cls, ship_types: list[str]) -> list[str]:
        for name in ship_types:
            if name not in SHIP_TYPES:
                raise ValueError(f"'{name}' is no ship type. {suggest(name, SHIP_TYPES)}")
        return ship_types
