"""The settings and seeds that every trajectory simulation takes, and what follows from them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from searoom.udfs.drifting.leeway import HULL, WEATHER, beaufort_of, both_sides_m_s
from searoom.udfs.runtime.declarations import fields
from searoom.udfs.runtime.types import Record, Table, Vectors
from searoom.udfs.units import SECONDS_PER_HOUR

SECTIONS = ("trajectory", "drift", "metocean")
SEEDS = (
    "beaufort",
    "size_classes",
    "ship_types",
    "samson_constants",
    "metocean_constants",
    "hull_constants",
    "trajectory_constants",
)
Model = Annotated[Record, fields(" ".join(SECTIONS + SEEDS))]
"""As the macro `drift_model` hands it over: each section as a record, and each seed as its sorted rows."""


@dataclass(frozen=True)
class DriftModel:
    """Three sections of the study file and some seeds, under their own names and keys.

    A call that variants share leaves out the settings in which they may differ.
    """

    trajectory: Record
    drift: Record
    metocean: Record
    seeds: Mapping[str, Table]

    @classmethod
    def from_sql(cls, model: Model) -> Self:
        seeds = {
            name: {column: np.array([row[column] for row in model[name]]) for column in model[name][0]}
            for name in SEEDS
        }
        return cls(**{name: model[name] for name in SECTIONS}, seeds=seeds)

    def with_settings(self, **trajectory: Any) -> Self:
        """With other values for these keys of [trajectory]."""
        return replace(self, trajectory={**self.trajectory, **trajectory})

    def constants(self, seed: str) -> dict[str, float]:
        """A seed of named constants, by name."""
        return dict(zip(self.seeds[seed]["name"], map(float, self.seeds[seed]["value"]), strict=True))

    @property
    def max_gap_s(self) -> float:
        """The longest gap in a record that is interpolated over."""
        return self.metocean["max_sample_h"] * SECONDS_PER_HOUR

    def record_period_s(self, first_start_s: float, last_start_s: float) -> tuple[float, float]:
        """The part of a record that drifts which start between these times may read."""
        end_s = last_start_s + self.trajectory["hours"] * SECONDS_PER_HOUR
        return first_start_s - self.max_gap_s, end_s + self.max_gap_s

    def drift_m_s(self, hulls: Record, weather: Record) -> Vectors:
        """The velocity through the water as east + i north, with "left" and "right" along a last axis."""
        return both_sides_m_s(hulls, weather, self._leeway_rule())

    def top_speed_m_s(self, ships: Table, weather: Table) -> float:
        """A bound on that speed: each ship in the strongest wind, with the highest waves of any period behind it."""
        worst = {name: np.nanmax(weather[name], initial=0) for name in WEATHER}
        periods_s = np.clip(np.linspace(2, 20, 37), 3 * np.sqrt(worst["hs_m"]), None)
        worst |= {"wind_from_deg": 0, "wave_from_deg": 0, "tm02_s": periods_s}
        return 1.1 * np.abs(self.drift_m_s({name: ships[name][:, None] for name in HULL}, worst)).max()

    def beaufort_of(self, wind_speed_m_s: ArrayLike) -> NDArray[np.intp]:
        return beaufort_of(wind_speed_m_s, self._leeway_rule())

    def size_class_of(self, ship: Record) -> int:
        """For a ship of which only the hull is known, by the tonnage that an unknown type has in that volume."""
        types = self.seeds["ship_types"]
        block_coefficient = float(types["block_coefficient"][types["ship_type"] == "unknown"][0])
        box_m3 = ship["length_m"] * ship["beam_m"] * ship["height_m"]
        gross_tonnage = self.constants("hull_constants")["gt_per_m3"] * block_coefficient * box_m3
        return int(np.searchsorted(self.seeds["size_classes"]["from_gt"], gross_tonnage, side="right"))

    def _leeway_rule(self) -> Record:
        return {
            **self.drift,
            "drift_model": self.trajectory["drift_model"],
            "samson": self.constants("samson_constants"),
            "tm02_per_tp": self.constants("metocean_constants")["tm02_per_tp"],
            "beaufort_from_m_s": self.seeds["beaufort"]["from_m_s"],
            "fixed_wave_coefficient": self.seeds["beaufort"]["fixed_wave_coefficient"],
        }
