"""What a run may use, what it builds, and when it raises the alarm."""

from pydantic import Field, PositiveFloat

from searoom.flows.study.options import Strict


class Settings(Strict):
    memory_gb: float = Field(ge=0.25)
    jump_share: PositiveFloat
    stale_after_h: PositiveFloat
    own_models: bool
