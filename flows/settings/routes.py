"""Finding links in AIS, where a study gives none."""

from pydantic import Field, PositiveFloat

from searoom.flows.study.options import Strict


class Settings(Strict):
    resolution_m: float | None = Field(ge=100, le=20_000)
    max_width_m: float = Field(ge=300, le=100_000)
    min_passages: PositiveFloat
    min_share: float = Field(ge=0, le=1)
    max_segments: int = Field(ge=1000, le=900_000)
