"""Turning records of wind, waves and current into a climate."""

from pydantic import Field, PositiveFloat

from searoom.flows.study.options import Strict


class Settings(Strict):
    sectors: int = Field(ge=4, le=72)
    max_sample_h: PositiveFloat
    scenario_wind_speeds: int = Field(ge=1, le=100)
    scenario_wave_heights: int = Field(ge=1, le=100)
    scenario_wind_directions: int = Field(ge=1, le=72)
    scenario_wave_directions: int = Field(ge=1, le=72)
    min_tidal_share: float = Field(ge=0, le=1)
    same_station_m: float = Field(ge=20, le=50_000)
    far_station_km: PositiveFloat
