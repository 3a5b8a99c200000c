"""Sailed distance by place and direction, and the share of it that a corridor holds.

Places and directions are complex numbers in a plane. A direction is an axis: both ways along it are the same.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.runtime.types import Floats, Ints

Places = NDArray[np.complex128]

_CELLS_PER_RESOLUTION = 3
_SECTORS = 36
# A corridor widens for as long as it gains traffic at this share of the density around its axis.
_EDGE_DENSITY_SHARE = 0.07


@dataclass(frozen=True)
class Field:
    """Bits of track. `of_segments` pools those that agree in place and direction, and sorts them along x."""

    place_m: Places
    axis: Places
    sailed_m: Floats
    resolution_m: float

    @classmethod
    def of_segments(cls, start_m: Places, end_m: Places, resolution_m: float) -> "Field":
        step_m, cell_m = end_m - start_m, resolution_m / _CELLS_PER_RESOLUTION
        counts = np.ceil(np.abs(step_m) / cell_m).astype(int)
        segment = np.repeat(np.arange(len(counts)), counts)
        share = (np.arange(len(segment)) - (counts.cumsum() - counts)[segment] + 0.5) / counts[segment]
        step_m = step_m[segment]
        bits = cls(start_m[segment] + share * step_m, np.sign(step_m), np.abs(step_m) / counts[segment], resolution_m)
        pools = bits.pooled(bits.bins(cell_m, _SECTORS))
        order = np.argsort(pools.place_m.real, kind="stable")
        return cls(pools.place_m[order], pools.axis[order], pools.sailed_m[order], resolution_m)

    def bins(self, cell_m: float, sectors: int) -> Ints:
        """For each bit, the number of its square cell and sector of direction."""
        column, row = ((axis_m - axis_m.min()) // cell_m for axis_m in (self.place_m.real, self.place_m.imag))
        sector = np.rint(np.angle(self.axis) / np.pi * sectors) % sectors
        return np.unique((column * (row.max() + 1) + row) * sectors + sector, return_inverse=True)[1]

    def pooled(self, bins: Ints) -> "Field":
        def total(values: Places) -> Places:
            return np.bincount(bins, values.real * self.sailed_m) + 1j * np.bincount(bins, values.imag * self.sailed_m)

        sailed_m = np.bincount(bins, self.sailed_m).astype(np.float64)
        axis = np.sqrt(np.sign(total(self.axis**2)))
        return Field(total(self.place_m) / sailed_m, axis, sailed_m, self.resolution_m)

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(np.column_stack([self.place_m.real, self.place_m.imag]))

    def near(self, place_m: complex, radius_m: float) -> Ints:
        return np.array(self._tree.query_ball_point([place_m.real, place_m.imag], radius_m), np.int64)


@dataclass(frozen=True)
class Corridors:
    """The rule by which traffic belongs to a link."""

    max_width_m: float
    max_course_difference_deg: float

    def beside(self, field: Field, start_m: complex, end_m: complex, beyond_m: float = 0) -> tuple[Ints, Places]:
        """The bits that the widest corridor would hold, and their places as along + i across."""
        length_m = abs(end_m - start_m)
        back = np.conj(end_m - start_m) / length_m
        reach_m = abs((end_m - start_m).real) / 2 + self.max_width_m / 2 + beyond_m
        first, last = np.searchsorted(field.place_m, (start_m + end_m).real / 2 + np.array([-reach_m, reach_m]))
        local_m = (field.place_m[first:last] - start_m) * back
        bits = np.flatnonzero(np.abs(local_m.imag) <= self.max_width_m / 2)
        bits = bits[np.abs(local_m.real[bits] - length_m / 2) <= length_m / 2 + beyond_m]
        alignment = np.abs((field.axis[first + bits] * back).real)
        bits = bits[alignment >= np.cos(np.radians(self.max_course_difference_deg))]
        return first + bits, local_m[bits]

    def half_width_m(self, across_m: Floats, sailed_m: Floats, resolution_m: float) -> float:
        """Out to where the traffic has thinned away, and a little more for the ships that were not seen."""
        order = np.argsort(np.abs(across_m))
        distance_m, held_m = np.r_[0, np.abs(across_m[order])], np.r_[0, sailed_m[order].cumsum()]
        density = np.max(held_m / np.maximum(distance_m, resolution_m))
        edge_m = distance_m[np.argmax(held_m - _EDGE_DENSITY_SHARE * density * distance_m)]
        return float(min(edge_m + resolution_m / 4, self.max_width_m / 2))


def end_of_traffic_m(along_m: Floats, sailed_m: Floats) -> float:
    """Where an even stream that begins at zero would end, to have the same centre as this one."""
    ahead = along_m > 0
    return 2 * float(np.average(along_m[ahead], weights=sailed_m[ahead])) if sailed_m[ahead].any() else 0.0
