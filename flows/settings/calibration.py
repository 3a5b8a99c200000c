"""Calibration on a register of accidents."""

from typing import Self

from pydantic import Field, PositiveFloat, model_validator

from searoom.flows.study.options import Strict


class Settings(Strict):
    first_year: int | None = Field(ge=1800, le=2200)
    last_year: int | None = Field(ge=1800, le=2200)
    prior_strength: PositiveFloat
    interval_probability: float = Field(gt=0, lt=1)
    max_distance_m: float = Field(ge=1000, le=100_000)

    @model_validator(mode="after")
    def _years_in_order(self) -> Self:
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValueError("first_year lies after last_year. Swap them")
        return self
