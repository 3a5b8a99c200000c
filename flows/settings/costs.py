"""The user's own prices. Searoom ships none."""

from pydantic import NonNegativeFloat

from searoom.flows.study.options import Strict


class Settings(Strict):
    currency: str | None
    per_contact: NonNegativeFloat | None
    per_damaged_object: NonNegativeFloat | None
    per_collision: NonNegativeFloat | None
    per_grounding: NonNegativeFloat | None
    per_tonne_of_oil: NonNegativeFloat | None
