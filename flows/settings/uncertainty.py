"""The percentiles. The distributions themselves are the seed `uncertain_factors`."""

from pydantic import Field

from searoom.flows.study.options import Strict


class Settings(Strict):
    draws: int = Field(ge=100, le=50_000)
    seed: int = Field(ge=0, lt=2**63)
    sampled_objects: int = Field(ge=0, le=10_000)
