"""Impact energy. The assumptions on oil are the seeds `hazard_outcomes` and `ship_oil`."""

from pydantic import Field, PositiveFloat

from searoom.flows.study.options import Strict


class Settings(Strict):
    added_mass_ahead: float = Field(ge=0, le=3)
    added_mass_sideways: float = Field(ge=0, le=3)
    capacity_mj: PositiveFloat | None
    energy_levels_mj: list[PositiveFloat] = Field(min_length=1, max_length=50)
