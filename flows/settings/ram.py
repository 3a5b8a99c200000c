"""Powered contact and powered grounding."""

from typing import Literal

from pydantic import Field, PositiveFloat

from searoom.flows.study.options import Strict


class Settings(Strict):
    model: Literal["samson", "geometric"]
    errors_per_nm: float = Field(ge=0, le=1)
    danger_measure: PositiveFloat
    causation: float = Field(ge=0, le=1)
    grounding_causation: float = Field(ge=0, le=1)
    check_time_s: PositiveFloat
    max_extension_m: PositiveFloat
