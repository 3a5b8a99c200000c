"""Under-keel risk in channels."""

from typing import Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat

from searoom.flows.study.options import Strict


class Settings(Strict):
    acceptable_probability: float = Field(gt=0, lt=1)
    correlation: float = Field(ge=0, le=1)
    hs_m: NonNegativeFloat | None
    draught_m: PositiveFloat | None
    water_level_m: float | None
    datum_offset_m: float | None
    squat: Literal["open", "confined", "none"]
    block_coefficient: float = Field(gt=0, le=1)
    window_days: float = Field(gt=0, le=400)
