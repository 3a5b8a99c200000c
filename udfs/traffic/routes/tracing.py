"""Follow the lanes of a field one after another, the busiest first.

Each is a ridge of the kernel density over place and direction: a step goes the way that the ships around it sail, and
a mean shift across brings it back to the ridge. Traffic that a lane has taken is hidden from later ones.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.routes.field import Corridors, Field, Places, end_of_traffic_m

# Lengths are in resolutions.
_KERNEL_REACH = 3
_SEED_CELL, _SEED_SECTORS = 2, 12
_MIN_LENGTH = 3
STRAIGHT_WITHIN = 0.5
_COURSE_SD_RAD = np.radians(14)
# A lane ends where its traffic falls under this share of the most that it has had.
_FADED_SHARE = 0.12
# Among ships that go every way, the rule takes some by chance. A lane takes this share of the rest too.
_MIN_CONTRAST = 0.2
_MAX_SEEDS, _MAX_STEPS = 600, 2000


@dataclass(frozen=True)
class Lane:
    corners_m: Places
    half_widths_m: tuple[float, ...]
    """One for each leg."""
    merges: tuple[bool, bool]
    """For each end, whether its ships sail on in the corridor of an earlier lane."""
    bits: Ints
    """The traffic that it has taken."""


class Tracer:
    def __init__(self, field: Field, corridors: Corridors, *, min_passages: float, min_share: float) -> None:
        self._field, self._corridors = field, corridors
        self._min_passages, self._min_sailed_m = min_passages, min_share * field.sailed_m.sum()
        self._free_m = field.sailed_m.copy()

    def lanes(self) -> Iterator[Lane]:
        field = self._field
        cell_m = _SEED_CELL * field.resolution_m
        bins = field.bins(cell_m, _SEED_SECTORS)
        seeds, is_untried = field.pooled(bins), np.ones(len(bins), bool)
        for _ in range(_MAX_SEEDS):
            passages = np.bincount(bins, self._free_m * is_untried) / cell_m
            seed = int(passages.argmax())
            if passages[seed] <= self._min_passages / 2:
                return
            is_untried[bins == seed] = False
            lane, bits = self._lane_through(seeds.place_m[seed], seeds.axis[seed])
            is_untried[bits] = False
            if lane and self._free_m[bits].sum() >= self._min_sailed_m and self._stands_out(lane):
                self._free_m[bits] = 0
                yield lane

    def _lane_through(self, place_m: complex, heading: complex) -> tuple[Lane | None, Ints]:
        """The lane nearest to a seed, and the bits in its corridor."""
        resolution_m = self._field.resolution_m
        for _ in range(3):
            place_m, heading, _ = self._onto_ridge(place_m, heading)
        ahead, merges_ahead = self._follow(place_m, heading, [])
        behind, merges_behind = self._follow(place_m, -heading, ahead[:0:-1])
        ridge_m = np.array(behind[::-1] + ahead[1:])
        if np.abs(np.diff(ridge_m)).sum() < _MIN_LENGTH * resolution_m:
            return None, self._aligned_near(place_m, heading)
        line = shapely.LineString(np.column_stack([ridge_m.real, ridge_m.imag]))
        corners_m = shapely.get_coordinates(line.simplify(STRAIGHT_WITHIN * resolution_m)) @ [1, 1j]
        of_legs, half_widths_m = zip(*(self._corridor(*leg) for leg in pairwise(corners_m)), strict=True)
        bits = np.unique(np.concatenate(of_legs))
        return Lane(corners_m, half_widths_m, (merges_behind, merges_ahead), bits[self._free_m[bits] > 0]), bits

    def _stands_out(self, lane: Lane) -> bool:
        any_course, all_m = replace(self._corridors, max_course_difference_deg=90), 0.0
        for leg, half_width_m in zip(pairwise(lane.corners_m), lane.half_widths_m, strict=True):
            bits, local_m = any_course.beside(self._field, *leg)
            all_m += self._free_m[bits[np.abs(local_m.imag) <= half_width_m]].sum()
        by_chance = self._corridors.max_course_difference_deg / 90
        return self._free_m[lane.bits].sum() > all_m * (by_chance + _MIN_CONTRAST * (1 - by_chance))

    def _aligned_near(self, place_m: complex, heading: complex) -> Ints:
        bits, local_m, _, weight = self._around(place_m, heading)
        return bits[weight * self._bell(local_m.real) > 0.5]

    def _corridor(self, start_m: complex, end_m: complex) -> tuple[Ints, float]:
        resolution_m = self._field.resolution_m
        bits, local_m = self._corridors.beside(self._field, start_m, end_m)
        half_width_m = self._corridors.half_width_m(local_m.imag, self._free_m[bits], resolution_m)
        return bits[np.abs(local_m.imag) <= half_width_m], half_width_m

    def _bell(self, distance_m: Floats) -> Floats:
        return np.exp(-0.5 * (distance_m / self._field.resolution_m) ** 2)

    def _around(self, place_m: complex, heading: complex) -> tuple[Ints, Places, Floats, Floats]:
        """The bits nearby, their places as ahead + i across, their angles, and their weights by offset and angle."""
        field = self._field
        bits = field.near(place_m, _KERNEL_REACH * field.resolution_m)
        local_m = (field.place_m[bits] - place_m) / heading
        angle_rad = np.angle((field.axis[bits] / heading) ** 2) / 2
        return bits, local_m, angle_rad, self._bell(local_m.imag) * np.exp(-0.5 * (angle_rad / _COURSE_SD_RAD) ** 2)

    def _onto_ridge(self, place_m: complex, heading: complex) -> tuple[complex, complex, Floats]:
        """One mean shift. Also gives the passages ahead that are free, and those that are taken."""
        bits, local_m, angle_rad, weight = self._around(place_m, heading)
        weight *= self._bell(local_m.real)
        free_m, ahead = self._free_m[bits] * weight, local_m.real > 0
        taken_m = self._field.sailed_m[bits] * weight - free_m
        passages = np.array([free_m[ahead].sum(), taken_m[ahead].sum()]) / (
            self._field.resolution_m * np.sqrt(np.pi / 2)
        )
        if not free_m.any():
            return place_m, heading, passages
        across_m, turn_rad = np.average([local_m.imag, angle_rad], axis=1, weights=free_m)
        return place_m + 1j * heading * across_m, heading * np.exp(1j * turn_rad), passages

    def _follow(self, place_m: complex, heading: complex, before: list[complex]) -> tuple[list[complex], bool]:
        """The ridge from here on, and whether it ends by merging. `before` is the ridge that leads up to here."""
        step_m, ridge_m, most = self._field.resolution_m, [place_m], 0.0
        free, taken = self._onto_ridge(place_m, heading)[2]
        # Where more is taken than free, this is only the fringe of an earlier lane.
        while free >= max(self._min_passages, _FADED_SHARE * most, taken) and len(ridge_m) < _MAX_STEPS:
            most = max(most, free)
            place_m, heading, (free, taken) = self._onto_ridge(place_m + step_m * heading, heading)
            if np.any(np.abs(np.array([*before, *ridge_m])[:-3] - place_m) < step_m):
                return ridge_m, False
            ridge_m.append(place_m)
        return self._trimmed(ridge_m), bool(taken >= max(self._min_passages, _FADED_SHARE * most))

    def _trimmed(self, ridge_m: list[complex]) -> list[complex]:
        """The kernel still sees traffic from beyond its end, so the last steps overshoot."""
        if len(ridge_m) < 3:
            return ridge_m
        heading = np.sign(ridge_m[-1] - ridge_m[-3])
        bits, local_m, _, weight = self._around(ridge_m[-3], heading)
        rest_m = end_of_traffic_m(local_m.real, self._free_m[bits] * weight)
        return [*ridge_m[:-2], ridge_m[-3] + heading * rest_m]
