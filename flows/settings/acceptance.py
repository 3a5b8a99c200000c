"""The user's own thresholds. Searoom ships none."""

from typing import Self

from pydantic import PositiveFloat, model_validator

from searoom.flows.study.options import Strict


class ReturnPeriods(Strict):
    acceptable_years: PositiveFloat | None
    tolerable_years: PositiveFloat | None

    @model_validator(mode="after")
    def _tolerable_lies_below_acceptable(self) -> Self:
        if self.tolerable_years is not None and self.tolerable_years > (self.acceptable_years or 0):
            raise ValueError("tolerable_years needs an acceptable_years that is at least as long")
        return self


class Settings(Strict):
    contact: ReturnPeriods
    cumulative_contact: ReturnPeriods
    damage: ReturnPeriods
    spill: ReturnPeriods
