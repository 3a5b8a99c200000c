"""The piece of sea round some starts, laid out in a plane for a simulation by scenario."""

from typing import NamedTuple

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.types import Ints, Vectors
from searoom.udfs.trajectory.engine.grid import Grid
from searoom.udfs.trajectory.engine.meetings import Targets
from searoom.udfs.trajectory.engine.runs import stray_m
from searoom.udfs.trajectory.engine.walk import Rules
from searoom.udfs.trajectory.scenario_forcing import CurrentStarts, Tides
from searoom.udfs.trajectory.surroundings import Surroundings


class Waters(NamedTuple):
    """What ships from those starts can meet, the tide that carries them, and the rules of their walk."""

    plane: Plane
    rules: Rules
    targets: Targets
    tides: Tides
    tide_regions: tuple[Grid, Ints]

    @classmethod
    def around(
        cls, plane: Plane, starts_m: Vectors, surroundings: Surroundings, tides: Tides, rules: Rules,
        *, reach_m: float, draught_m: float,
    ) -> "Waters":  # fmt: skip
        """For ships of up to this draught, which get no further than `reach_m`."""
        targets = surroundings.targets_near(plane, starts_m, reach_m, stray_m(rules), draught_m)
        return cls(plane, rules, targets, tides, tides.regions(plane, starts_m, reach_m))

    def currents(self, station: int, tide_starts: int) -> CurrentStarts:
        """For a drift that starts nearest to this station of the current."""
        return self.tides.starts(station, self.tide_regions, self.rules, tide_starts)
